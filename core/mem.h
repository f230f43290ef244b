/* A freestanding compiler has no <string.h>, but every C runtime has these three functions. */
#ifndef LEDSIM_MEM_H
#define LEDSIM_MEM_H

#if __STDC_HOSTED__
#include <string.h>
#else
#include <stddef.h>
void *memset(void *destination, int value, size_t size);
void *memcpy(void *destination, const void *source, size_t size);
int memcmp(const void *left, const void *right, size_t size);
#endif

#endif
