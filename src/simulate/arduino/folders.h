#ifndef ARDUINO_FOLDERS_H
#define ARDUINO_FOLDERS_H

#include "simulate/build/recipe.h"

#define SKETCH_ENDINGS ".ino .pde"
#define CODE_ENDINGS ".c .cpp .cc .cxx"
#define HEADER_ENDINGS ".h .hh .hpp"

/* The sorted paths of the files with one of these endings, or with NULL of the subfolders. As in
 * the IDE, hidden names are passed over. A folder that cannot be read is empty. */
GPtrArray *list_folder(const char *folder, const char *endings);

/* The same for files, with those in all subfolders. */
GPtrArray *list_tree(const char *folder, const char *endings);

bool folder_holds(const char *folder, const char *endings);
bool folder_has(const char *folder, const char *name);

#endif
