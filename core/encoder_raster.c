/* Lays a frame out as the lines of an RGB LCD's frame buffer.
 *
 * The LCD must blank for at least one clock between lines. It is not documented whether its pins
 * then go low or hold the last pixel. So each line opens and closes with an idle pixel, which makes
 * the two the same. The blank clock and the next line's opening pixel take the place of the last
 * two slots of a bit's low tail, so the bit keeps its length:
 *
 *     ... last bit's pulse, idle pixel | blank clock | idle pixel, next bit's pulse ...
 */
#include "clock_math.h"
#include "layout.h"
#include "minmax.h"
#include "sliced.h"

/* The LCD's registers hold no more than this. */
enum {
    MAX_LINE_SLOTS = 4096,
    MAX_LINES = 1024,
    MAX_PORCH_LINES = 256,
};

enum {
    LEAD_SLOTS = 1,
    LINE_END_SLOTS = LEAD_SLOTS + LEDSIM_RASTER_BLANK_SLOTS,
};

/* Returns how many slots longer a line's last bit is than the others. That is 0 unless the shortest
 * tail has no room for the closing pixel, the blank clock and the opening pixel. */
static uint32_t stretch_slots(const ledsim_plan_t *plan)
{
    uint32_t longest_pulse = 0;
    for (unsigned i = 0; i < plan->lane_count; i++)
        longest_pulse = ledsim_max(longest_pulse, plan->lanes[i].one_slots);
    uint32_t spare_tail = plan->bit_slots - longest_pulse - 1;
    return LINE_END_SLOTS - ledsim_min(spare_tail, LINE_END_SLOTS);
}

typedef struct {
    uint32_t row_wire_bytes;
    uint32_t line_slots; /* blanking included */
    uint32_t rows;
    uint32_t porch_rows;
} raster_t;

/* The data and the latch each take a whole number of lines, so the length of a line decides how
 * much time is lost to padding. This tries every length that the LCD allows, and takes the one with
 * the shortest frame. Each line is charged one extra bit, so that fewer, longer lines win a near
 * tie. The result has no rows if the frame fits at no length. */
static raster_t choose_raster(const ledsim_plan_t *plan)
{
    uint32_t latch_slots = ledsim_slots_in_us(&plan->clock, plan->latch_us);
    uint32_t byte_slots = 8 * plan->bit_slots;
    uint32_t least_cost = UINT32_MAX;
    raster_t best = {0, 0, 0, 0};
    raster_t next = {1, byte_slots + stretch_slots(plan), 0, 0};
    for (; next.line_slots <= MAX_LINE_SLOTS;
         next.row_wire_bytes++, next.line_slots += byte_slots) {
        next.rows = (plan->wire_bytes - 1) / next.row_wire_bytes + 1;
        if (next.rows >= MAX_LINES)
            continue;
        next.porch_rows = ledsim_min((latch_slots - 1) / next.line_slots + 1,
                                     ledsim_min(MAX_PORCH_LINES, MAX_LINES - next.rows));
        uint32_t cost = next.rows * (next.line_slots + plan->bit_slots) +
                        ledsim_max(next.porch_rows * next.line_slots, latch_slots);
        if (cost <= least_cost) {
            least_cost = cost;
            best = next;
        }
    }
    return best;
}

static ledsim_status_t lay_out_raster(const ledsim_port_t *port, ledsim_plan_t *plan)
{
    raster_t raster = choose_raster(plan);
    if (!raster.rows)
        return LEDSIM_ERR_TOO_LONG;
    uint32_t width = ledsim_max(ledsim_bus_width(port, plan), 8);
    uint32_t row_bytes = (raster.line_slots - LEDSIM_RASTER_BLANK_SLOTS) * width / 8;
    plan->layout = (ledsim_layout_t){
        .width = width,
        .rows = raster.rows,
        .row_wire_bytes = raster.row_wire_bytes,
        .row_bytes = row_bytes,
        .last_row_bytes = row_bytes,
        .row_stride = row_bytes,
        .lead_slots = LEAD_SLOTS,
        .porch_rows = raster.porch_rows,
        .buffer_bytes = raster.rows * row_bytes,
        .frame_slots = (raster.porch_rows + raster.rows) * raster.line_slots,
        .latch_slots = raster.porch_rows * raster.line_slots,
    };
    return LEDSIM_OK;
}

const ledsim_encoder_t ledsim_raster_encoder = {
    .min_bit_slots = 3,
    .max_bit_slots = LEDSIM_MAX_BIT_SLOTS,
    .lay_out = lay_out_raster,
    .encode = ledsim_encode_sliced,
};
