/* A library may have a hundred files, of which a program needs five. The linker's complaints tell
 * which. The guess is from the files' text, and a wrong one costs only time. */
#ifndef BUILD_DEMAND_H
#define BUILD_DEMAND_H

#include "objects.h"

/* Marks the objects that are compiled on demand and seem to define a symbol that the link lacks.
 * False if there are no more such. */
bool demand_definers(GArray *objects, const char *link_output);

#endif
