/* The LCD peripheral as an RGB panel, which sends a frame as the lines of a raster. */
#include "peripheral.h"

static uint32_t stretch_slots(const ledsim_plan_t *plan)
{
    const ledsim_layout_t *layout = &plan->layout;
    if (layout->rows == 1)
        return 0;
    uint32_t line_slots = layout->row_bytes * 8 / layout->width + LEDSIM_RASTER_BLANK_SLOTS;
    return line_slots - layout->row_wire_bytes * 8 * plan->bit_slots;
}

static char *stretch_note(const char *time)
{
    return g_strdup_printf("the end of an RGB line takes three low slots, and a 1 has fewer, so "
                           "each line stretches one low by %s. A faster --clock hides that.",
                           time);
}

const peripheral_t rgb_peripheral = {
    .name = "rgb",
    .rank = 20,
    .default_chip = "esp32p4",
    .max_lanes = lcd_lanes,
    .init = ledsim_esp_rgb_init,
    .rows_are_lines = true,
    .cycles_per_wire_byte = parallel_cycles_per_wire_byte,
    .stretch_slots = stretch_slots,
    .stretch_note = stretch_note,
};
