/* The chipsets that a command knows: the built-in ones, then those of --chipset-file. */
#ifndef LANES_CHIPSET_FILE_H
#define LANES_CHIPSET_FILE_H

#include "ledsim/chipset.h"

#include <glib.h>

/* Profiles and sources last as long as their catalogue. */
typedef struct catalogue catalogue_t;

/* With a NULL path it holds the built-in profiles alone, and cannot fail. */
catalogue_t *catalogue_new(const char *path, GError **error);
void catalogue_free(catalogue_t *catalogue);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(catalogue_t, catalogue_free)

size_t catalogue_count(const catalogue_t *catalogue);

/* NULL past the end. */
const ledsim_chipset_t *catalogue_at(const catalogue_t *catalogue, size_t index);

/* All catalogue_count() of them. */
const ledsim_chipset_t *const *catalogue_parts(const catalogue_t *catalogue);

bool catalogue_has_file(const catalogue_t *catalogue);

/* By name or alias, in any letter case. The error suggests the nearest name. */
const ledsim_chipset_t *catalogue_find(const catalogue_t *catalogue, const char *name,
                                       GError **error);

/* The source of a profile in this catalogue. If a user's profile states none, the kind is "user"
 * and the reference is the file's name. */
const ledsim_source_t *catalogue_source(const catalogue_t *catalogue,
                                        const ledsim_chipset_t *chipset);

#endif
