/* Writes a ZIP archive to a stream in one pass, which libzip cannot: it must seek. */
#ifndef WAVE_ZIP_PACKER_H
#define WAVE_ZIP_PACKER_H

#include "io/zip/run_deflater.h"

#include <stdio.h>

typedef struct wave_packer wave_packer_t;

wave_packer_t *wave_packer_new(FILE *stream);
void wave_packer_free(wave_packer_t *packer);

/* Each of these is false once the archive is past 4 GiB or 65,534 members. */
bool wave_packer_add(wave_packer_t *packer, const char *name, wave_bytes_t content);
bool wave_packer_add_runs(wave_packer_t *packer, const char *name, const wave_runs_t *runs);
/* Adds a member with the content of the last, at no cost in packing. */
bool wave_packer_repeat(wave_packer_t *packer, const char *name);
bool wave_packer_finish(wave_packer_t *packer);

#endif
