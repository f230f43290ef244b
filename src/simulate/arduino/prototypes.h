/* A sketch may use a function above its definition, since the Arduino IDE writes the prototypes. */
#ifndef ARDUINO_PROTOTYPES_H
#define ARDUINO_PROTOTYPES_H

#include <glib.h>

/* Joins a sketch's .ino files into one C++ source, with the prototypes that it needs. The
 * compiler's messages about it name the files' own lines. */
char *join_sketch(const GPtrArray *paths, GError **error);

#endif
