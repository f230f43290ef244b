#include "drivers/rgb_timing.h"

#include "hal/hal_utils.h"
#include "kernel/run_notes.h"
#include "kernel/scheduler.h"
#include "soc/chips.h"

#define NAME "rgb"
#define DIVIDER_LIMIT 256
#define FRACTION_LIMIT 64
#define MAX_PRESCALE 64

static espsim_clock_t pixel_clock(uint32_t source_hz, uint32_t wanted_hz)
{
    hal_utils_clk_div_t divider = {0};
    hal_utils_clk_info_t info = {source_hz, 0, DIVIDER_LIMIT, 2, .max_fract = FRACTION_LIMIT};
    const uint32_t prescales[] = {2, wanted_hz ? source_hz / wanted_hz / DIVIDER_LIMIT + 1 : 0};
    for (size_t i = 0; i < G_N_ELEMENTS(prescales) && prescales[i] <= MAX_PRESCALE; i++) {
        info.exp_freq_hz = wanted_hz * prescales[i];
        uint32_t real_hz = hal_utils_calc_clk_div_frac_fast(&info, &divider);
        if (real_hz && prescales[i]) {
            espsim_check_clock(NAME, wanted_hz, real_hz / prescales[i]);
            uint64_t cycles = (uint64_t)divider.integer * divider.denominator + divider.numerator;
            return espsim_clock(source_hz, 1, prescales[i] * cycles, divider.denominator);
        }
    }
    espsim_stop(ESPSIM_PANIC, "assert failed: the RGB divider cannot make %g MHz", wanted_hz / 1e6);
}

/* Returns the value that takes effect. A register holds its value minus one, and the driver does
 * not check that it fits. */
static uint64_t register_value(const char *quantity, uint64_t value, unsigned bits)
{
    uint64_t limit = UINT64_C(1) << bits;
    uint64_t wrapped = (value - 1) % limit + 1;
    if (wrapped != value)
        ESPSIM_NOTE(WRAPPED, ERROR, NAME, value,
                    "the RGB panel's %s is %" PRIu64 ", and its register takes 1 to %" PRIu64
                    ": it wraps to %" PRIu64,
                    quantity, value, limit, wrapped);
    return wrapped;
}

/* One direction of the picture, in clocks or lines. */
typedef struct {
    uint64_t before, active, total;
} axis_t;

/* The counter starts again at its total, even in the middle of the picture. */
static axis_t clipped(uint64_t before, uint64_t active, uint64_t total)
{
    before = MIN(before, total);
    return (axis_t){before, MIN(active, total - before), total};
}

static axis_t horizontal_axis(const esp_lcd_rgb_timing_t *timing, uint64_t line_clocks)
{
    uint64_t before = (uint64_t)timing->hsync_pulse_width + timing->hsync_back_porch;
    uint64_t active = register_value("line length", line_clocks, 12);
    uint64_t total = register_value("line length with blanking",
                                    before + line_clocks + timing->hsync_front_porch, 12);
    register_value("HSYNC width", timing->hsync_pulse_width, 7);
    return clipped(register_value("HSYNC width and back porch", before, 11), active, total);
}

static axis_t vertical_axis(const esp_lcd_rgb_timing_t *timing)
{
    uint64_t before = (uint64_t)timing->vsync_pulse_width + timing->vsync_back_porch;
    uint64_t active = register_value("line count", timing->v_res, 10);
    uint64_t total = register_value("line count with blanking",
                                    before + timing->v_res + timing->vsync_front_porch, 10);
    register_value("VSYNC width", timing->vsync_pulse_width, 7);
    return clipped(register_value("VSYNC width and back porch", before, 8), active, total);
}

espsim_transfer_t espsim_rgb_frame(const esp_lcd_rgb_panel_config_t *config, size_t pixel_bytes)
{
    axis_t h = horizontal_axis(&config->timings,
                               config->timings.h_res * pixel_bytes * 8 / config->data_width);
    axis_t v = vertical_axis(&config->timings);
    espsim_transfer_t frame = {
        .clock = pixel_clock(espsim_source_hz((int)config->clk_src), config->timings.pclk_hz),
        .words = {.count = h.active * v.active, .width = (unsigned)config->data_width},
        .lead_ticks = MIN(v.before * h.total + h.before, v.total * h.total),
        .row_words = h.active,
        .gap_ticks = h.total - h.active,
        .blank_holds = espsim_config()->assumed.rgb_blanking == ESPSIM_FILL_HOLD,
        .repeats = !config->flags.refresh_on_demand,
        .fifo_words = espsim_soc()->lcd_fifo_words,
    };
    frame.tail_ticks = v.total * h.total - espsim_ticks_for_words(&frame, frame.words.count);
    return frame;
}
