/* INI files, in any encoding.
 *
 * A comment is a line that begins with # or ;, or the rest of one from " ;" or " # ". So
 * `#ff8000` is a value. Quotes round a value are dropped, and keep whatever is between them. */
#ifndef WAVE_INI_H
#define WAVE_INI_H

#include "wave/text.h"

#define WAVE_MAX_INI_SIZE ((size_t)4 << 20)

typedef struct {
    char *key;   /* folded, and unique in its section */
    char *value; /* as written, but with no-break spaces as plain ones; may be empty */
    unsigned line;
} wave_ini_entry_t;

typedef struct {
    char *name; /* folded, and unique in its file */
    unsigned line;
    wave_ini_entry_t *entries;
    size_t entry_count;
} wave_ini_section_t;

/* Sections and entries are in the file's order. There may be none. */
typedef struct {
    char *name; /* of the file, for messages */
    wave_ini_section_t *sections;
    size_t section_count;
} wave_ini_t;

/* "-" is standard input. */
wave_ini_t *wave_ini_read(const char *path, GError **error);
/* For a look at another program's file. It passes over faulty lines and keeps repeated names. Its
 * first section has the name "", and holds any entries that stand above the others. */
wave_ini_t *wave_ini_read_loosely(const char *path, GError **error);
void wave_ini_free(wave_ini_t *ini);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(wave_ini_t, wave_ini_free)

/* Each looks up a lower-case name, and returns NULL if there is none. */
const wave_ini_section_t *wave_ini_section(const wave_ini_t *ini, const char *name);
const wave_ini_entry_t *wave_ini_entry(const wave_ini_section_t *section, const char *key);

/* Puts "FILE: line N: " before an error that is already set. */
void wave_ini_place_error(const wave_ini_t *ini, unsigned line, GError **error);

#endif
