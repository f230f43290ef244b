#ifndef HEADROOM_HEADROOM_OPTIONS_H
#define HEADROOM_HEADROOM_OPTIONS_H

#include "cli/options.h"

extern const option_group_t headroom_options; /* --headroom */

#endif
