/* The table is alone in this file, so that a test can link one of its own in its place. */
#include "peripheral.h"

#include <stdlib.h>

#define ROW(name) extern const peripheral_t name##_peripheral;
#include "peripherals.def"
#undef ROW

static const peripheral_t *table[] = {
#define ROW(name) &name##_peripheral,
#include "peripherals.def"
#undef ROW
};

static int by_rank(const void *left, const void *right)
{
    const peripheral_t *const *a = left;
    const peripheral_t *const *b = right;
    return (int)(*a)->rank - (int)(*b)->rank;
}

const peripheral_t *peripheral_at(size_t index)
{
    static bool is_sorted;
    if (!is_sorted)
        qsort(table, G_N_ELEMENTS(table), sizeof(const peripheral_t *), by_rank);
    is_sorted = true;
    return index < G_N_ELEMENTS(table) ? table[index] : NULL;
}
