/* Settings as users write them. */
#ifndef ESPSIM_ASSUMPTIONS_H
#define ESPSIM_ASSUMPTIONS_H

#include "espsim/espsim.h"

/* Sets a one-line error, and returns false. */
bool espsim_bad_setting(GError **error, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* A number and its unit, such as "2.5us". The name is for the error. */
bool espsim_parse_time(const char *name, const char *text, wave_time_t *time, GError **error);

#endif
