/* PARLIO. A frame's rows are queued while the unit is disabled, and enabling it starts them. So a
 * frame that cannot be queued sends nothing, and each row follows from the last one's interrupt,
 * whatever happens to the task. */
#include "chip.h"
#include "frame.h"
#include "pads.h"
#include "pins.h"

#if LEDSIM_ESP_HAS_PARLIO

#include "driver/parlio_tx.h"
#include "esp_attr.h"
#include "esp_rom_sys.h"
#if LEDSIM_IDF_PARLIO_RELEASES_GPIO0
#include "hal/gpio_ll.h"
#endif
#if LEDSIM_IDF_HAS_HAL_UTILS
#include "hal/hal_utils.h"
#endif

enum {
    DEFAULT_CLOCK_HZ = 8000000,
    FRACTIONAL_LIMIT = 256, /* of both the integer and the denominator */
    INTEGER_LIMIT = 65536,
    WORD_BYTES = 4,
    SETTLE_MS = 100,
    DISABLE_TRIES = 10,
    DISABLE_RETRY_US = 5,
    ASSUMED_GAP_US = 5, /* ESP-IDF gives no figure */
};

typedef struct {
    ledsim_esp_bus_t bus;
    parlio_tx_unit_handle_t unit; /* NULL after a frame was stopped */
    volatile uint32_t rows_left;
    uint32_t idle_word;
    bool enabled;
    bool whole_words;
} parlio_t;

#if LEDSIM_IDF_HAS_HAL_UTILS
static ledsim_status_t parlio_clock(uint32_t request_hz, ledsim_clock_t *clock)
{
    hal_utils_clk_info_t info = {
        .src_freq_hz = ledsim_esp_source_hz(PARLIO_CLK_SRC_DEFAULT),
        .exp_freq_hz = request_hz,
        .min_integ = 1,
    };
    if (request_hz > info.src_freq_hz)
        return LEDSIM_ERR_CLOCK;
    hal_utils_clk_div_t divider = {.denominator = 1};
    uint32_t real_hz;
    if (ledsim_esp_chip()->parlio_fractional) {
        info.max_integ = FRACTIONAL_LIMIT;
        info.max_fract = FRACTIONAL_LIMIT;
        real_hz = hal_utils_calc_clk_div_frac_accurate(&info, &divider);
    } else {
        info.max_integ = INTEGER_LIMIT;
        info.round_opt = HAL_DIV_ROUND;
        real_hz = hal_utils_calc_clk_div_integer(&info, &divider.integer);
    }
    if (!real_hz)
        return LEDSIM_ERR_CLOCK;
    *clock = ledsim_esp_divided(info.src_freq_hz,
                                divider.integer * divider.denominator + divider.numerator,
                                divider.denominator);
    return LEDSIM_OK;
}
#else
/* The driver rounds its divider up. */
static ledsim_status_t parlio_clock(uint32_t request_hz, ledsim_clock_t *clock)
{
    uint32_t source_hz = ledsim_esp_source_hz(PARLIO_CLK_SRC_DEFAULT);
    uint32_t divider = (source_hz - 1) / request_hz + 1;
    if (request_hz > source_hz || divider >= INTEGER_LIMIT)
        return LEDSIM_ERR_CLOCK;
    *clock = ledsim_esp_divided(source_hz, divider, 1);
    return LEDSIM_OK;
}
#endif

/* This runs inside the gap between two rows, so it does as little as it can. */
static bool IRAM_ATTR on_row_done(parlio_tx_unit_handle_t unit,
                                  const parlio_tx_done_event_data_t *event, void *state)
{
    (void)unit;
    (void)event;
    parlio_t *parlio = state;
    uint32_t rows_left = parlio->rows_left;
    if (rows_left)
        parlio->rows_left = rows_left - 1;
    return rows_left == 1 && ledsim_esp_frame_sent_from_isr(&parlio->bus);
}

/* Rounding up is safe, since idle slots follow each row. */
static uint32_t sent_bytes(const parlio_t *parlio, uint32_t bytes)
{
    return parlio->whole_words ? (bytes + WORD_BYTES - 1) / WORD_BYTES * WORD_BYTES : bytes;
}

static ledsim_status_t queue(parlio_t *parlio, const uint8_t *data, uint32_t bytes)
{
    parlio_transmit_config_t transmit = {
        .idle_value = parlio->bus.plan.idle_high,
#if LEDSIM_IDF_PARLIO_MAY_BLOCK
        .flags.queue_nonblocking = true,
#endif
    };
    return LEDSIM_ESP_TRANSFER(&parlio->bus, parlio_tx_unit_transmit, parlio->unit, data,
                               (size_t)sent_bytes(parlio, bytes) * 8, &transmit);
}

static ledsim_status_t enable(parlio_t *parlio)
{
    ledsim_status_t status = LEDSIM_ESP_TRANSFER(&parlio->bus, parlio_tx_unit_enable, parlio->unit);
    parlio->enabled = status == LEDSIM_OK;
    return status;
}

/* The call is refused for the moment in which an interrupt on the other core changes the state. */
static void disable(parlio_t *parlio)
{
    for (unsigned tries = 0; parlio->enabled && tries < DISABLE_TRIES; tries++) {
        parlio->enabled = parlio_tx_unit_disable(parlio->unit) != ESP_OK;
        if (parlio->enabled)
            esp_rom_delay_us(DISABLE_RETRY_US);
    }
}

/* Collects the finished transactions, and releases the driver's own power lock. */
static ledsim_status_t settle(parlio_t *parlio)
{
    ledsim_status_t status =
        LEDSIM_ESP_TRANSFER(&parlio->bus, parlio_tx_unit_wait_all_done, parlio->unit, SETTLE_MS);
    disable(parlio);
    return status;
}

static ledsim_status_t create_unit(parlio_t *parlio)
{
    const ledsim_esp_config_t *config = &parlio->bus.port->config;
    const ledsim_layout_t *layout = &parlio->bus.plan.layout;
    parlio_tx_unit_config_t unit = {
        .clk_src = PARLIO_CLK_SRC_DEFAULT,
        .clk_in_gpio_num = GPIO_NUM_NC,
        .output_clk_freq_hz = parlio->bus.plan.request_hz,
        .data_width = layout->width,
        .clk_out_gpio_num = ledsim_esp_optional_pin(config->clock_pin),
        .valid_gpio_num = GPIO_NUM_NC,
        .trans_queue_depth = layout->rows,
        .max_transfer_size = sent_bytes(parlio, ledsim_esp_longest_row(layout)),
        .bit_pack_order = PARLIO_BIT_PACK_ORDER_LSB,
    };
    for (unsigned lane = 0; lane < layout->width; lane++)
        unit.data_gpio_nums[lane] = ledsim_esp_lane_pin(config, lane);
    return LEDSIM_ESP_SET_UP(&parlio->bus, parlio_new_tx_unit, &unit, &parlio->unit);
}

/* Only a transfer sets the idle levels, so this sends one that holds nothing else. */
static ledsim_status_t raise_idle_lanes(parlio_t *parlio)
{
    const ledsim_plan_t *plan = &parlio->bus.plan;
    parlio->idle_word = plan->idle_high;
    for (uint32_t bits = plan->layout.width; bits < 32; bits *= 2)
        parlio->idle_word |= parlio->idle_word << bits;
    ledsim_status_t status = queue(parlio, (const uint8_t *)&parlio->idle_word, WORD_BYTES);
    if (!status)
        status = enable(parlio);
    return status ? status : settle(parlio);
}

static ledsim_status_t parlio_attach(ledsim_esp_bus_t *bus)
{
    parlio_t *parlio = (parlio_t *)bus;
    parlio_tx_event_callbacks_t callbacks = {.on_trans_done = on_row_done};
    parlio->whole_words = ledsim_esp_chip()->parlio_whole_words;
    ledsim_status_t status = create_unit(parlio);
    if (!status) {
        status = LEDSIM_ESP_SET_UP(bus, parlio_tx_unit_register_event_callbacks, parlio->unit,
                                   &callbacks, parlio);
    }
    return !status && bus->plan.idle_high ? raise_idle_lanes(parlio) : status;
}

#if LEDSIM_IDF_PARLIO_RELEASES_GPIO0
static bool has_gpio0(const parlio_t *parlio)
{
    const ledsim_esp_config_t *config = &parlio->bus.port->config;
    bool found = ledsim_esp_optional_pin(config->clock_pin) == GPIO_NUM_0;
    for (unsigned lane = 0; lane < parlio->bus.plan.layout.width; lane++)
        found = found || ledsim_esp_lane_pin(config, lane) == GPIO_NUM_0;
    return found;
}

/* ESP-IDF remembers each pin that is not used as 0, so deleting a unit switches GPIO0's output off.
 * The driver's own call to switch it on would also take the pin from its peripheral. */
static void delete_unit(parlio_t *parlio)
{
    gpio_io_config_t gpio0 = {0};
    gpio_get_io_config(GPIO_NUM_0, &gpio0);
    parlio_del_tx_unit(parlio->unit);
    if ((!gpio0.oe && !gpio0.oe_ctrl_by_periph) || has_gpio0(parlio))
        return;
    if (gpio0.oe)
        gpio_ll_output_enable(GPIO_LL_GET_HW(0), GPIO_NUM_0);
    gpio_ll_set_output_enable_ctrl(GPIO_LL_GET_HW(0), GPIO_NUM_0, gpio0.oe_ctrl_by_periph,
                                   gpio0.oe_inv);
    gpio_ll_func_sel(GPIO_LL_GET_HW(0), GPIO_NUM_0, gpio0.fun_sel);
}
#else
static void delete_unit(parlio_t *parlio)
{
    parlio_del_tx_unit(parlio->unit);
}
#endif

static void parlio_detach(ledsim_esp_bus_t *bus)
{
    parlio_t *parlio = (parlio_t *)bus;
    parlio->rows_left = 0;
    disable(parlio);
    if (parlio->unit)
        delete_unit(parlio);
    parlio->unit = NULL;
}

/* Only deleting the unit empties its queue. The next frame makes a new one. */
static void parlio_stop(ledsim_esp_bus_t *bus)
{
    parlio_detach(bus);
    ledsim_esp_rest_lanes(bus);
}

static ledsim_status_t reattach(ledsim_esp_bus_t *bus)
{
    ledsim_status_t status = ledsim_esp_attach(bus);
    /* A new unit holds every lane low for a moment, which is a pulse to a part that idles high. */
    if (!status && bus->plan.idle_high)
        ledsim_esp_pause(&bus->port->port, bus->plan.latch_us);
    return status;
}

static ledsim_status_t parlio_send(ledsim_esp_bus_t *bus, uint8_t *buffer)
{
    parlio_t *parlio = (parlio_t *)bus;
    const ledsim_layout_t *layout = &bus->plan.layout;
    ledsim_status_t status = parlio->unit ? LEDSIM_OK : reattach(bus);
    for (uint32_t row = 0; !status && row < layout->rows; row++)
        status = queue(parlio, buffer + row * layout->row_stride, ledsim_row_bytes(layout, row));
    parlio->rows_left = layout->rows;
    if (!status)
        status = enable(parlio);
    if (status)
        parlio_stop(bus);
    return status;
}

static ledsim_status_t parlio_collect(ledsim_esp_bus_t *bus, TickType_t ticks)
{
    ledsim_status_t status = ledsim_esp_take_done(bus, ticks);
    return status ? status : settle((parlio_t *)bus);
}

static uint32_t parlio_gap_us(void)
{
    return ASSUMED_GAP_US;
}

static const ledsim_esp_backend_t backend = {
    .state_bytes = sizeof(parlio_t),
    .buffers = LEDSIM_ESP_DMA_BUFFERS,
    .clock = parlio_clock,
    .attach = parlio_attach,
    .detach = parlio_detach,
    .send = parlio_send,
    .collect = parlio_collect,
    .stop = parlio_stop,
    .gap_us = parlio_gap_us,
};

ledsim_status_t ledsim_esp_parlio_init(ledsim_esp_port_t *port, const ledsim_esp_config_t *config)
{
    const ledsim_esp_chip_t *chip = ledsim_esp_chip();
    ledsim_port_t limits = {
        .encoder = &ledsim_parallel_encoder,
        .default_clock_hz = DEFAULT_CLOCK_HZ,
        .max_transfer_bytes = ledsim_esp_parlio_max_bytes(),
        .max_lanes = chip->parlio_lanes,
        .min_width = 1,
        .can_idle_high = true,
    };
    return ledsim_esp_init(port, config, &backend, limits);
}

#else
LEDSIM_ESP_ABSENT_PORT(ledsim_esp_parlio_init)
#endif
