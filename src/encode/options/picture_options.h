/* The options that say which pixels to send. */
#ifndef OPTIONS_PICTURE_OPTIONS_H
#define OPTIONS_PICTURE_OPTIONS_H

#include "cli/options.h"
#include "encode/picture.h"

/* --pattern, --pixels, --frames and --brightness */
extern const option_group_t picture_options;

/* The picture must be cleared even after an error. Its seed is left for the caller to set. */
bool picture_read(const options_t *options, picture_t *picture, GError **error);

#endif
