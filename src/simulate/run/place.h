/* Places in the user's source, as "FILE:LINE". The caller frees each result. */
#ifndef RUN_PLACE_H
#define RUN_PLACE_H

/* The place of the first of these addresses that is in the user's own code, or NULL. */
char *find_place(const char *program, const void *const *addresses, int count);

/* "main.c:7: " to begin a message with, or "" for NULL. */
char *place_as_prefix(const char *place);

/* That line of the file, or NULL. */
char *text_at_place(const char *place);

#endif
