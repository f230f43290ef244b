#include "ledsim/chipset.h"

/* A compiler pools a file's string literals in one section, which the linker keeps or drops whole.
 * An array gets a section of its own, so an unused part's names are dropped with the part. */
#define AS_ARRAY(...) ((const char[]){__VA_ARGS__})

#define LEDSIM_CHIPSET_ROW(id, own_name, other_names, family_name, kind, reference, ...)           \
    const ledsim_chipset_t ledsim_chipset_##id = {                                                 \
        .name = AS_ARRAY(own_name),                                                                \
        .aliases = sizeof(other_names) > 1 ? AS_ARRAY(other_names) : NULL,                         \
        .family = AS_ARRAY(family_name),                                                           \
        __VA_ARGS__};
#include "ledsim/chipsets.def"
#undef LEDSIM_CHIPSET_ROW

static const ledsim_chipset_t *const chipsets[] = {
#define LEDSIM_CHIPSET_ROW(id, ...) &ledsim_chipset_##id,
#include "ledsim/chipsets.def"
#undef LEDSIM_CHIPSET_ROW
};

size_t ledsim_chipset_count(void)
{
    return sizeof chipsets / sizeof chipsets[0];
}

const ledsim_chipset_t *ledsim_chipset_at(size_t index)
{
    return index < ledsim_chipset_count() ? chipsets[index] : NULL;
}

static int lower(char letter)
{
    return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter;
}

/* Whether `name`, in any letter case, is one of the lower-case words, which spaces separate. */
static bool has_word(const char *words, const char *name)
{
    while (words && *words) {
        const char *letter = name;
        while (*letter && *words != ' ' && lower(*letter) == *words) {
            letter++;
            words++;
        }
        if (!*letter && (!*words || *words == ' '))
            return true;
        while (*words && *words != ' ')
            words++;
        words += *words == ' ';
    }
    return false;
}

const ledsim_chipset_t *ledsim_chipset_find(const char *name)
{
    for (size_t i = 0; name && i < ledsim_chipset_count(); i++) {
        if (has_word(chipsets[i]->name, name) || has_word(chipsets[i]->aliases, name))
            return chipsets[i];
    }
    return NULL;
}

unsigned ledsim_order_parse(const char *order, uint8_t channel_of[LEDSIM_MAX_CHANNELS])
{
    static const char letters[LEDSIM_MAX_CHANNELS] = {'r', 'g', 'b', 'w', 'w', 'w'};
    unsigned seen = 0;
    unsigned count = 0;
    for (; order && order[count]; count++) {
        uint8_t channel = 0;
        while (channel < LEDSIM_MAX_CHANNELS &&
               (letters[channel] != lower(order[count]) || (seen >> channel & 1u)))
            channel++;
        if (channel == LEDSIM_MAX_CHANNELS)
            return 0;
        seen |= 1u << channel;
        channel_of[count] = channel;
    }
    const unsigned red_green_blue = 7u;
    return (seen & red_green_blue) == red_green_blue ? count : 0;
}
