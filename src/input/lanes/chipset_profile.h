/* One section of a chipset file, as a checked profile. */
#ifndef LANES_CHIPSET_PROFILE_H
#define LANES_CHIPSET_PROFILE_H

#include "ledsim/chipset.h"
#include "wave/ini.h"

typedef struct {
    ledsim_chipset_t chipset;
    ledsim_source_t source;
    ledsim_framing_t header, trailer; /* the chipset points to these, so a profile may not move */
} chipset_profile_t;

/* `base` is the chipset that the section's `base` key names, or NULL. The profile's text is stored
 * in `strings`. */
bool chipset_profile_read(const wave_ini_t *ini, const wave_ini_section_t *section,
                          const ledsim_chipset_t *base, GStringChunk *strings,
                          chipset_profile_t *profile, GError **error);

#endif
