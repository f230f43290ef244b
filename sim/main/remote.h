/* The program's end of espsim/remote.h. */
#ifndef ESPSIM_MAIN_REMOTE_H
#define ESPSIM_MAIN_REMOTE_H

#include "main/program.h"

/* Fills in the rest of the program from the command's request, and runs it. */
bool espsim_serve_command(espsim_program_t *program);

#endif
