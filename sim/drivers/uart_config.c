/* A UART's clock, character format and pins. */
#include "drivers/uart.h"

#include "esp_clk_tree.h"
#include "kernel/run_notes.h"
#include "kernel/scheduler.h"
#include "soc/chips.h"
#include "soc/pins.h"
#include "soc/sleep.h"

#define MAX_DIVIDER 4095
#define MAX_PRESCALE 256
#define MAX_LONG_DIVIDER 0xFFFFF
#define SIXTEENTHS 16
#define RESET_BAUD 115200

static espsim_uart_t uarts[UART_NUM_MAX];
ESPSIM_RUN_STATE(uarts);

/* Returns 0 if the baud rate is out of reach. */
static uint32_t prescale_for(uint32_t source_hz, uint32_t baud)
{
    if (!baud || !source_hz)
        return 0;
    if (espsim_soc()->uart.lacks_prescale)
        return source_hz / baud <= MAX_LONG_DIVIDER;
    uint64_t max_divided_hz = (uint64_t)MAX_DIVIDER * baud;
    uint64_t prescale = (source_hz + max_divided_hz - 1) / max_divided_hz;
    return prescale <= MAX_PRESCALE ? (uint32_t)prescale : 0;
}

static esp_err_t set_clock(espsim_uart_t *uart, uint32_t source_hz, uint32_t baud)
{
    uint32_t prescale = prescale_for(source_hz, baud);
    if (!prescale)
        return espsim_refuse(uart->name, ESP_FAIL, "%s cannot make %" PRIu32 " baud from %g MHz",
                             uart->name, baud, source_hz / 1e6);
    if (baud > source_hz)
        espsim_not_simulated("a UART faster than its source clock");
    uint64_t sixteenths = (uint64_t)source_hz * SIXTEENTHS / baud / prescale;
    uart->serial.format.clock = espsim_clock(source_hz, prescale, sixteenths, 2 * SIXTEENTHS);
    uart->source_hz = source_hz;
    uart->baud = (uint32_t)((uint64_t)source_hz * SIXTEENTHS / sixteenths / prescale);
    return ESP_OK;
}

static esp_err_t set_baud(espsim_uart_t *uart, uint32_t source_hz, uint32_t baud)
{
    esp_err_t code = set_clock(uart, source_hz, baud);
    if (code == ESP_OK)
        espsim_check_clock(uart->name, baud, uart->baud);
    uint32_t rated_baud = espsim_soc()->uart.rated_baud;
    if (code == ESP_OK && baud > rated_baud)
        ESPSIM_NOTE(CLOCK, WARNING, uart->name, baud,
                    "%g Mbaud is over the %g Mbaud that a UART is rated for", baud / 1e6,
                    rated_baud / 1e6);
    return code;
}

espsim_uart_t *espsim_uart(uart_port_t port)
{
    static const char *const names[UART_NUM_MAX] = {"uart0", "uart1", "uart2", "uart3", "uart4"};
    const espsim_chip_t *chip = espsim_config()->chip;
    if (port >= chip->uarts) {
        espsim_refuse("uart", ESP_FAIL, "the %s has no UART%d", chip->title, (int)port);
        return NULL;
    }
    espsim_uart_t *uart = &uarts[port];
    if (!uart->powered) {
        *uart = (espsim_uart_t){
            .powered = true,
            .clock_enabled = port == CONFIG_ESP_CONSOLE_UART_NUM,
            .name = names[port],
            .serial = {ESPSIM_UNIT_UART0 + port, .format = {.data_bits = 8, .stop_ticks = 2}},
            .tx_pin = -1};
        set_clock(uart, espsim_source_hz(UART_SCLK_DEFAULT), RESET_BAUD);
        espsim_uart_connect_interrupts(uart);
        espsim_serial_reset(&uart->serial);
    }
    return uart;
}

/* Changing the format would garble what is being sent, so this aborts it first. */
static espsim_uart_t *idle_uart(uart_port_t port, const char *call)
{
    espsim_uart_t *uart = espsim_uart(port);
    if (uart)
        espsim_uart_abort(uart, call);
    return uart;
}

esp_err_t uart_set_word_length(uart_port_t uart_num, uart_word_length_t data_bit)
{
    espsim_uart_t *uart = idle_uart(uart_num, __func__);
    if (!uart || data_bit >= UART_DATA_BITS_MAX)
        return ESP_FAIL;
    uart->serial.format.data_bits = 5 + data_bit - UART_DATA_5_BITS;
    return ESP_OK;
}

esp_err_t uart_set_stop_bits(uart_port_t uart_num, uart_stop_bits_t stop_bits)
{
    espsim_uart_t *uart = idle_uart(uart_num, __func__);
    if (!uart || stop_bits >= UART_STOP_BITS_MAX)
        return ESP_FAIL;
    if (stop_bits < UART_STOP_BITS_1)
        espsim_not_simulated("a UART whose stop_bits is left at 0");
    uart->serial.format.stop_ticks = 2 + stop_bits - UART_STOP_BITS_1;
    return ESP_OK;
}

esp_err_t uart_set_parity(uart_port_t uart_num, uart_parity_t parity_mode)
{
    espsim_uart_t *uart = idle_uart(uart_num, __func__);
    if (!uart)
        return ESP_FAIL;
    uart->serial.format.parity = parity_mode;
    return ESP_OK;
}

esp_err_t uart_set_baudrate(uart_port_t uart_num, uint32_t baudrate)
{
    espsim_uart_t *uart = idle_uart(uart_num, __func__);
    return uart ? set_baud(uart, uart->source_hz, baudrate) : ESP_FAIL;
}

esp_err_t uart_get_baudrate(uart_port_t uart_num, uint32_t *baudrate)
{
    const espsim_uart_t *uart = espsim_uart(uart_num);
    if (!uart)
        return ESP_FAIL;
    if (!uart->clock_enabled)
        return espsim_refuse(uart->name, ESP_FAIL, "%s is off until it is configured or installed",
                             uart->name);
    *baudrate = uart->baud;
    return ESP_OK;
}

esp_err_t uart_get_sclk_freq(uart_sclk_t sclk, uint32_t *out_freq_hz)
{
    return esp_clk_tree_src_get_freq_hz((soc_module_clk_t)sclk,
                                        ESP_CLK_TREE_SRC_FREQ_PRECISION_CACHED, out_freq_hz);
}

esp_err_t uart_param_config(uart_port_t uart_num, const uart_config_t *uart_config)
{
    espsim_uart_t *uart = idle_uart(uart_num, __func__);
    if (!uart || !uart_config)
        return ESP_FAIL;
    uart->clock_enabled = true;
    uint32_t source_hz = 0;
    esp_err_t code = uart_get_sclk_freq(
        uart_config->source_clk ? uart_config->source_clk : UART_SCLK_DEFAULT, &source_hz);
    if (code == ESP_OK && uart_config->source_clk &&
        !espsim_serial_source_hz((int)uart_config->source_clk))
        code = espsim_refuse(uart->name, ESP_ERR_INVALID_ARG,
                             "the %s's UARTs cannot run from the crystal",
                             espsim_config()->chip->title);
    if (code == ESP_OK)
        code = uart_set_word_length(uart_num, uart_config->data_bits);
    if (code == ESP_OK)
        code = set_baud(uart, source_hz, (uint32_t)MAX(uart_config->baud_rate, 0));
    if (code == ESP_OK)
        code = uart_set_stop_bits(uart_num, uart_config->stop_bits);
    return code == ESP_OK ? uart_set_parity(uart_num, uart_config->parity) : code;
}

esp_err_t uart_set_line_inverse(uart_port_t uart_num, uint32_t inverse_mask)
{
    espsim_uart_t *uart = espsim_uart(uart_num);
    if (!uart)
        return ESP_FAIL;
    espsim_serial_invert(&uart->serial, inverse_mask & UART_SIGNAL_TXD_INV);
    return ESP_OK;
}

void espsim_uart_release_pin(const espsim_uart_t *uart)
{
    if (uart->tx_pin < 0)
        return;
    espsim_release_pin(uart->tx_pin);
    espsim_isolate_in_sleep(uart->tx_pin, true);
}

esp_err_t uart_set_pin(uart_port_t uart_num, int tx_io_num, int rx_io_num, int rts_io_num,
                       int cts_io_num)
{
    espsim_uart_t *uart = espsim_uart(uart_num);
    if (!uart)
        return ESP_FAIL;
    const int outputs[] = {tx_io_num, rts_io_num};
    const int inputs[] = {rx_io_num, cts_io_num};
    for (size_t i = 0; i < G_N_ELEMENTS(outputs); i++) {
        if (outputs[i] >= 0 && !espsim_gpio_can_output(outputs[i]))
            return espsim_refuse_pin(uart->name, ESP_FAIL, outputs[i]);
        if (inputs[i] >= 0 && !espsim_gpio_exists(inputs[i]))
            return espsim_refuse_pin(uart->name, ESP_FAIL, inputs[i]);
    }
    if (tx_io_num >= 0) {
        espsim_uart_release_pin(uart);
        espsim_isolate_in_sleep(tx_io_num, false);
        uart->tx_pin = tx_io_num;
        espsim_route_data(tx_io_num, uart->name, uart->serial.unit, 0);
    }
    espsim_route_control(rts_io_num, uart->name, "RTS");
    return ESP_OK;
}
