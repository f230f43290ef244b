/* Runs a function on a simulated chip, and keeps what its pins did. */
#ifndef BENCH_H
#define BENCH_H

#include "testing.h"

#include "driver/parlio_tx.h"
#include "driver/spi_master.h"
#include "driver/uart.h"
#include "esp_lcd_panel_io.h"
#include "esp_lcd_panel_ops.h"
#include "esp_lcd_panel_rgb.h"
#include "espsim/espsim.h"

#define BENCH_MAX_CHANGES 100000

typedef struct {
    uint32_t first_levels, levels;
    size_t count;
    wave_change_t changes[BENCH_MAX_CHANGES];
} trace_t;

typedef struct {
    espsim_config_t config;
    espsim_result_t result;
    int pins[ESPSIM_MAX_GPIOS]; /* the chip's usable ones, free pins first */
    trace_t trace;              /* the sink checks that it keeps the stream's rules */
    wave_time_t end;            /* -1 until the stream ends */
    bool sink_fails;
} bench_t;

extern bench_t bench;

#define ON_CHIP(name) static void name(void *user __attribute__((unused)))
#define assert_ok(call) assert_int_equal(call, ESP_OK)

/* Resets the bench, whose config may then be changed. */
void bench_use(const char *chip);

espsim_outcome_t bench_try(void (*function)(void *));

/* Requires that the run finishes. */
void bench_run(void (*function)(void *));
void bench_run_on(const char *chip, void (*function)(void *));

/* Records the first so many of `pins`. */
void bench_record(size_t count);

/* Requires a note of that kind whose message holds that text. */
const espsim_note_t *bench_note(espsim_note_kind_t kind, const char *text);

void assert_holds(const char *text, const char *part);
void assert_no_note(espsim_note_kind_t kind);

/* Requires that the run ends so, with that text in its message. */
void assert_stops(void (*function)(void *), espsim_outcome_t outcome, const char *text);

/* Settings that work, with data line k on pins[k]. */
esp_lcd_i80_bus_config_t bench_i80_bus(size_t width, size_t max_bytes);
esp_lcd_panel_io_i80_config_t bench_i80_device(uint32_t hz);
esp_lcd_panel_io_handle_t bench_open_i80(size_t width, size_t max_bytes, uint32_t hz);
esp_lcd_rgb_panel_config_t bench_rgb(size_t width, uint32_t h_res, uint32_t v_res);
esp_lcd_panel_handle_t bench_open_rgb(const esp_lcd_rgb_panel_config_t *config, void **buffer);
parlio_tx_unit_config_t bench_parlio(size_t width, uint32_t hz);
parlio_tx_unit_handle_t bench_open_parlio(const parlio_tx_unit_config_t *config);
spi_bus_config_t bench_spi_bus(int mosi);
spi_device_interface_config_t bench_spi_device(int hz);
spi_device_handle_t bench_open_spi(spi_host_device_t host, int mosi, int hz);
uart_config_t bench_uart(int baud);
void bench_open_uart(uart_port_t port, int pin, const uart_config_t *config, int ring_bytes);

#endif
