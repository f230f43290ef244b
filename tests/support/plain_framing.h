/* The bytes before and after a frame's LEDs. Each function gives -1 past the last. */
#ifndef PLAIN_FRAMING_H
#define PLAIN_FRAMING_H

#include "ledsim/chipset.h"

static inline int plain_framing_byte(const ledsim_framing_t *framing, uint32_t index)
{
    return framing && index < framing->length ? framing->bytes[index] : -1;
}

static inline int plain_head_byte(const ledsim_chipset_t *chipset, uint32_t index)
{
    uint32_t length = chipset->preamble.length;
    if (length && index < 2 * length)
        return chipset->preamble.bytes[index % length] ^ (index < length ? 0 : 0xff);
    return plain_framing_byte(chipset->header, index);
}

#endif
