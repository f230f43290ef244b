/* Checks the files that a call names against each other, so that a mistake overwrites none. */
#ifndef CLI_NAMED_FILES_H
#define CLI_NAMED_FILES_H

#include "options.h"

/* The options that name a file to read. Ends in NULL. */
extern const char *const input_file_options[];

/* Before any work: refuses outputs that would replace an input or each other, or that cannot be
 * written, and two uses of one standard stream. */
bool check_named_files(const options_t *options, GError **error);

/* Where a file went to standard output, sends what is printed from now on to standard error. */
void keep_text_out_of_files(const options_t *options);

#endif
