/* No CRC covers a member's name, and one that is damaged would hide a channel or the last samples.
 * But each name is stored twice. libzip compares the two only in its strict mode, which also
 * refuses archives that are merely untidy. */
#ifndef WAVE_ZIP_DIRECTORY_H
#define WAVE_ZIP_DIRECTORY_H

#include <stdint.h>

/* The index of the first member whose own header is not where, or not named as, the directory says;
 * or -1. Offsets past 4 GiB are not followed. */
int64_t wave_find_misnamed_member(int descriptor, uint64_t file_size);

#endif
