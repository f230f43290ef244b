/* What the fuzz targets share. Besides crashing, a reader can fail by breaking its promises. */
#ifndef HARNESS_H
#define HARNESS_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

#define REQUIRE(promise) ((promise) ? (void)0 : fuzz_fail(#promise))
_Noreturn void fuzz_fail(const char *what);

/* The path of a file in memory that holds the bytes, until the next call. */
const char *fuzz_file(const uint8_t *data, size_t size);

/* A reader gives a result or a reason, and never both. Frees the error. While the seeds are
 * checked, with FUZZ_SOUND_INPUT set, it must be a result. */
void fuzz_check_outcome(bool succeeded, GError *error);

/* Reads a capture twice. One that turns out to be of another format than `format` (a prefix) is
 * kept out of the corpus, so that each target stays with its own parser. */
int fuzz_capture(const uint8_t *data, size_t size, const char *format);

/* The same for an archive that is first packed from "NAME\nCONTENT" members, with "\n--\n" between
 * them. Its checksums are then right, so that mutations reach the parsers behind them. */
int fuzz_archive(const uint8_t *data, size_t size, const char *format);

#endif
