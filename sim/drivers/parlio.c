/* The parallel IO peripheral's one TX unit. */
#include "driver/parlio_tx.h"

#include "drivers/inject.h"
#include "hal/hal_utils.h"
#include "kernel/run_notes.h"
#include "kernel/scheduler.h"
#include "models/shifter.h"
#include "soc/cache.h"
#include "soc/chips.h"
#include "soc/dma.h"
#include "soc/pins.h"
#include "soc/recorder.h"
#include "soc/sleep.h"

#define NAME "parlio"
#define FRACTIONAL_DIVIDER_LIMIT 256
#define WHOLE_DIVIDER_LIMIT 65536
#define DESCRIPTOR_LISTS 2
/* ESP-IDF does not state the FIFO's size, so this is assumed. */
#define FIFO_BITS 128

typedef struct job {
    espsim_transfer_t transfer;
    struct job *next;
} job_t;

static struct parlio_tx_unit_t {
    espsim_dma_t dma;
    parlio_tx_unit_config_t config;
    espsim_clock_t clock;
    bool enabled;
    espsim_shifter_t shifter;
    espsim_event_t interrupt, gpio0_check;
    parlio_tx_done_callback_t on_done;
    void *user;
    job_t *current;
    job_t *queue;
    size_t in_flight; /* submitted, and not yet waited for */
    size_t finished;  /* how many of those have ended */
} parlio;
ESPSIM_RUN_STATE(parlio);

static void start_next(void)
{
    if (!parlio.enabled || parlio.current || !parlio.queue)
        return;
    parlio.current = parlio.queue;
    parlio.queue = parlio.current->next;
    espsim_set_lines(ESPSIM_UNIT_PARLIO, parlio.current->transfer.blank_level);
    espsim_shifter_start(&parlio.shifter, &parlio.current->transfer);
}

static void finish_current(void)
{
    parlio.finished += parlio.current != NULL;
    espsim_free(parlio.current);
    parlio.current = NULL;
}

static void on_end(void *context G_GNUC_UNUSED)
{
    espsim_transfer_t *transfer = &parlio.current->transfer;
    if (transfer->repeats) {
        transfer->delay = transfer->hang = 0;
        espsim_shifter_start(&parlio.shifter, transfer);
    } else {
        espsim_raise(&parlio.interrupt);
    }
}

static void on_interrupt(void *context G_GNUC_UNUSED)
{
    if (parlio.on_done)
        parlio.on_done(&parlio, NULL, parlio.user);
    parlio.shifter.reported = espsim_now();
    finish_current();
    start_next();
}

static espsim_clock_t output_clock(uint32_t source_hz, uint32_t wanted_hz)
{
    hal_utils_clk_div_t divider = {.denominator = 1};
    hal_utils_clk_info_t info = {source_hz, wanted_hz, WHOLE_DIVIDER_LIMIT, 1,
                                 .round_opt = HAL_DIV_ROUND};
    if (espsim_soc()->parlio.fractional) {
        info.max_integ = info.max_fract = FRACTIONAL_DIVIDER_LIMIT;
        if (!hal_utils_calc_clk_div_frac_accurate(&info, &divider))
            espsim_stop(ESPSIM_PANIC, "assert failed: the PARLIO divider cannot make %g MHz",
                        wanted_hz / 1e6);
    } else {
        hal_utils_calc_clk_div_integer(&info, &divider.integer);
    }
    uint64_t cycles = (uint64_t)divider.integer * divider.denominator + divider.numerator;
    espsim_check_clock(NAME, wanted_hz,
                       (uint32_t)((uint64_t)source_hz * divider.denominator / cycles));
    return espsim_clock(source_hz, 1, cycles, divider.denominator);
}

static esp_err_t check_config(const parlio_tx_unit_config_t *config)
{
    const espsim_soc_t *soc = espsim_soc();
    size_t width = config->data_width;
    if (!soc->facts.parlio_width)
        return espsim_refuse(NAME, ESP_ERR_NOT_SUPPORTED, "the %s has no PARLIO", soc->facts.title);
    if (!width || width > soc->facts.parlio_width || width & (width - 1))
        return espsim_refuse(NAME, ESP_ERR_INVALID_ARG,
                             "the %s's PARLIO is a power of two up to %u bits wide, not %zu",
                             soc->facts.title, soc->facts.parlio_width, width);
    if (config->valid_gpio_num >= 0 && soc->parlio.valid_line && width > soc->parlio.valid_line)
        return espsim_refuse(NAME, ESP_ERR_INVALID_ARG,
                             "the valid signal needs data line %u; set valid_gpio_num to -1",
                             soc->parlio.valid_line);
    if (config->flags.clk_gate_en && !soc->parlio.gates_clock)
        return espsim_refuse(NAME, ESP_ERR_NOT_SUPPORTED, "the %s cannot gate PARLIO's clock",
                             soc->facts.title);
    if (config->flags.clk_gate_en && config->valid_gpio_num < 0 && width < soc->facts.parlio_width)
        return espsim_refuse(NAME, ESP_ERR_INVALID_ARG, "no line is there to gate PARLIO's clock");
    if (!config->trans_queue_depth)
        espsim_stop(ESPSIM_PANIC, "assert failed: trans_queue_depth is 0");
    if (parlio.dma.descriptors)
        return espsim_refuse(NAME, ESP_ERR_NOT_FOUND, "the chip's one PARLIO TX unit is in use");
    if (config->clk_in_gpio_num >= 0 && !config->input_clk_src_freq_hz)
        return espsim_refuse(
            NAME, ESP_ERR_INVALID_ARG,
            "clk_in_gpio_num is %d, which asks for an external clock; set it to -1",
            config->clk_in_gpio_num);
    if (config->clk_in_gpio_num >= 0 || config->valid_start_delay || config->valid_stop_delay)
        espsim_not_simulated("PARLIO's external clock, or a delay round its valid signal,");
    if (!espsim_source_hz((int)config->clk_src))
        return espsim_refuse(NAME, ESP_ERR_INVALID_ARG, "clk_src is not set to a clock of the %s",
                             soc->facts.title);
    return ESP_OK;
}

esp_err_t parlio_new_tx_unit(const parlio_tx_unit_config_t *config,
                             parlio_tx_unit_handle_t *ret_unit)
{
    if (!config || !ret_unit)
        return ESP_ERR_INVALID_ARG;
    esp_err_t code = check_config(config);
    if (code != ESP_OK)
        return code;
    parlio.clock = output_clock(espsim_source_hz((int)config->clk_src), config->output_clk_freq_hz);
    size_t descriptors = DESCRIPTOR_LISTS * espsim_descriptors_for(config->max_transfer_size);
    code = espsim_dma_open(&parlio.dma, NAME,
                           (espsim_dma_request_t){descriptors, config->dma_burst_size, true});
    if (code != ESP_OK)
        return code;

    parlio.config = *config;
    parlio.interrupt = (espsim_event_t){on_interrupt, .is_interrupt = true};
    espsim_shifter_init(&parlio.shifter, NAME, ESPSIM_UNIT_PARLIO, on_end, NULL);
    espsim_set_lines(ESPSIM_UNIT_PARLIO, 0);
    for (size_t i = 0; i < config->data_width; i++)
        espsim_route_data(config->data_gpio_nums[i], NAME, ESPSIM_UNIT_PARLIO, i);
    espsim_route_control(config->valid_gpio_num, NAME, "valid");
    espsim_route_control(config->clk_out_gpio_num, NAME, "clock");
    *ret_unit = &parlio;
    return ESP_OK;
}

/* This fires once the task next waits, so that code which restores the pin at once is not blamed.
 */
static void check_gpio0(void *context G_GNUC_UNUSED)
{
    if (espsim_pin_signal(0) == ESPSIM_SIGNAL_NONE)
        ESPSIM_NOTE(PIN, WARNING, NAME, 0,
                    "GPIO0 is no longer an output: parlio_del_tx_unit switches it off in place of "
                    "each pin that was set to -1");
}

/* ESP-IDF records only the pins that are in use, and so remembers the others as 0. */
static void release_pin(int gpio)
{
    if (gpio < 0 && espsim_pin_signal(0) != ESPSIM_SIGNAL_NONE &&
        espsim_pin_signal(0) / 32 != ESPSIM_UNIT_PARLIO && parlio.config.valid_gpio_num != 0 &&
        parlio.config.clk_out_gpio_num != 0) {
        parlio.gpio0_check.fire = check_gpio0;
        espsim_event_set(&parlio.gpio0_check, espsim_now());
    }
    espsim_release_pin(MAX(gpio, 0));
}

esp_err_t parlio_del_tx_unit(parlio_tx_unit_handle_t unit)
{
    if (!unit)
        return ESP_ERR_INVALID_ARG;
    if (parlio.enabled)
        return espsim_refuse(NAME, ESP_ERR_INVALID_STATE,
                             "the unit must be disabled before it is deleted");
    for (size_t i = 0; i < parlio.config.data_width; i++)
        release_pin(parlio.config.data_gpio_nums[i]);
    release_pin(parlio.config.valid_gpio_num);
    release_pin(parlio.config.clk_out_gpio_num);
    espsim_dma_close(&parlio.dma);
    parlio.queue = NULL;
    parlio.on_done = NULL;
    parlio.in_flight = parlio.finished = 0;
    return ESP_OK;
}

esp_err_t parlio_tx_unit_enable(parlio_tx_unit_handle_t unit)
{
    if (!unit)
        return ESP_ERR_INVALID_ARG;
    if (parlio.enabled)
        return espsim_refuse(NAME, ESP_ERR_INVALID_STATE, "the unit is enabled already");
    parlio.enabled = true;
    espsim_stay_awake(true);
    start_next();
    return ESP_OK;
}

/* As in ESP-IDF, what is still queued stays so, and is sent when the unit is next enabled. */
esp_err_t parlio_tx_unit_disable(parlio_tx_unit_handle_t unit)
{
    if (!unit)
        return ESP_ERR_INVALID_ARG;
    if (!parlio.enabled)
        return espsim_refuse(NAME, ESP_ERR_INVALID_STATE, "the unit is not enabled");
    parlio.enabled = false;
    espsim_stay_awake(false);
    espsim_shifter_abort(&parlio.shifter, __func__);
    espsim_event_cancel(&parlio.interrupt);
    finish_current();
    return ESP_OK;
}

esp_err_t parlio_tx_unit_register_event_callbacks(parlio_tx_unit_handle_t tx_unit,
                                                  const parlio_tx_event_callbacks_t *cbs,
                                                  void *user_data)
{
    if (!tx_unit || !cbs)
        return ESP_ERR_INVALID_ARG;
    parlio.on_done = cbs->on_trans_done;
    parlio.user = user_data;
    return ESP_OK;
}

static bool has_finished(const void *context G_GNUC_UNUSED)
{
    return parlio.finished > 0;
}

static bool collect(const char *call, TickType_t ticks)
{
    if (!espsim_block(call, has_finished, NULL, ticks))
        return false;
    parlio.finished--;
    parlio.in_flight--;
    return true;
}

esp_err_t parlio_tx_unit_wait_all_done(parlio_tx_unit_handle_t tx_unit, int timeout_ms)
{
    if (!tx_unit)
        return ESP_ERR_INVALID_ARG;
    while (parlio.in_flight)
        if (!collect(__func__, timeout_ms < 0 ? portMAX_DELAY : pdMS_TO_TICKS(timeout_ms)))
            return ESP_ERR_TIMEOUT;
    return ESP_OK;
}

static bool dma_ends_transfers(void)
{
    const espsim_soc_t *soc = espsim_soc();
    return !soc->parlio.max_bits ||
           (soc->parlio.dma_ends_from_idf_6 && espsim_config()->assumed.idf_major >= 6);
}

static esp_err_t check_payload(size_t bits, bool loops)
{
    const espsim_soc_t *soc = espsim_soc();
    size_t max_bits = parlio.config.max_transfer_size * 8;
    if (bits % parlio.config.data_width || (soc->parlio.whole_bytes && bits % 8))
        return espsim_refuse(NAME, ESP_ERR_INVALID_ARG,
                             "%zu bits do not fill the last word or byte", bits);
    if (bits > max_bits)
        return espsim_refuse(NAME, ESP_ERR_INVALID_ARG, "%zu bits are over max_transfer_size",
                             bits);
    if (loops && !soc->parlio.loops)
        return espsim_refuse(NAME, ESP_ERR_NOT_SUPPORTED, "the %s's PARLIO has no loop mode",
                             soc->facts.title);
    if (!loops && !dma_ends_transfers() && max_bits > soc->parlio.max_bits)
        return espsim_refuse(NAME, ESP_ERR_INVALID_ARG,
                             "max_transfer_size is over %" PRIu32 " bytes, so every transfer fails",
                             soc->parlio.max_bits / 8);
    if (soc->parlio.whole_bytes && bits % 32)
        ESPSIM_NOTE(MISUSE, WARNING, NAME, bits,
                    "%zu bits are not a multiple of 32, which ESP-IDF warns of on the %s", bits,
                    soc->facts.title);
    return ESP_OK;
}

esp_err_t parlio_tx_unit_transmit(parlio_tx_unit_handle_t tx_unit, const void *payload,
                                  size_t payload_bits, const parlio_transmit_config_t *config)
{
    if (!tx_unit || !payload || !payload_bits || !config)
        return ESP_ERR_INVALID_ARG;
    unsigned width = (unsigned)parlio.config.data_width;
    espsim_transfer_t transfer = {
        .clock = parlio.clock,
        .words = {payload, payload_bits / width, width,
                  width < 8 && parlio.config.bit_pack_order == PARLIO_BIT_PACK_ORDER_MSB},
        .memory = espsim_memory_of(payload),
        .submitted = espsim_now(),
        .delay = espsim_config()->assumed.parlio_restart,
        .blank_level = config->idle_value & ((1u << width) - 1),
        .waits_for_fifo = true,
        .ends_with_data = dma_ends_transfers() || config->flags.loop_transmission,
        .repeats = config->flags.loop_transmission,
        .fifo_words = FIFO_BITS / width,
    };
    esp_err_t code = check_payload(payload_bits, transfer.repeats);
    if (code == ESP_OK)
        code = espsim_apply_injection(NAME, &transfer.hang);
    if (code != ESP_OK)
        return code;

    espsim_write_back(payload, (payload_bits + 7) / 8);
    /* A loop takes its new buffer at the end of this pass. */
    if (transfer.repeats && parlio.current && parlio.current->transfer.repeats && !parlio.queue) {
        parlio.current->transfer = transfer;
        return ESP_OK;
    }
    if (parlio.in_flight == parlio.config.trans_queue_depth &&
        !collect(__func__, config->flags.queue_nonblocking ? 0 : portMAX_DELAY))
        return espsim_refuse(NAME, ESP_ERR_INVALID_STATE,
                             "the queue is full; raise trans_queue_depth");
    job_t **link = &parlio.queue;
    while (*link)
        link = &(*link)->next;
    *link = espsim_alloc(sizeof **link);
    (*link)->transfer = transfer;
    parlio.in_flight++;
    start_next();
    return ESP_OK;
}
