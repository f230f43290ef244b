/* Running out of memory is an error like any other, with one line and exit status 2. */
#ifndef CLI_OUT_OF_MEMORY_H
#define CLI_OUT_OF_MEMORY_H

/* Call it once, before any work. */
void exit_when_out_of_memory(void);

#endif
