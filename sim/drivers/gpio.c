#include "driver/gpio.h"

#include "drivers/gpio_interrupts.h"
#include "hal/gpio_ll.h"
#include "kernel/run_notes.h"
#include "kernel/scheduler.h"
#include "soc/pins.h"
#include "soc/sleep.h"

#define NAME "gpio"
#define MATRIX_FUNCTION 1

/* The assumed time of the call and its register write. Without it, bit-banged pulses would vanish.
 */
#define SET_LEVEL_TIME (100 * WAVE_NS)

static esp_err_t refuse_pin(int gpio)
{
    return espsim_refuse_pin(NAME, ESP_ERR_INVALID_ARG, gpio);
}

void esp_rom_gpio_connect_out_signal(uint32_t gpio_num, uint32_t signal_idx, bool out_inv,
                                     bool oen_inv)
{
    if (oen_inv || signal_idx >= ESPSIM_SIGNAL_CONTROL)
        espsim_not_simulated(
            "an inverted output enable, or a signal given by its number on a chip,");
    espsim_route((int)gpio_num,
                 (espsim_route_t){"the matrix's", .signal = signal_idx, .inverted = out_inv});
}

/* Every simulated pad is always behind the matrix, so only the pin is left to check. */
void esp_rom_gpio_pad_select_gpio(uint32_t iopad_num)
{
    if (!espsim_gpio_exists((int)iopad_num))
        refuse_pin((int)iopad_num);
}

static bool has_mode(int gpio, gpio_mode_t mode)
{
    return mode & GPIO_MODE_OUTPUT ? espsim_gpio_can_output(gpio) : espsim_gpio_exists(gpio);
}

esp_err_t gpio_set_direction(gpio_num_t gpio_num, gpio_mode_t mode)
{
    if (!has_mode(gpio_num, mode))
        return refuse_pin(gpio_num);
    espsim_enable_pin_input(gpio_num, mode & GPIO_MODE_INPUT);
    if (mode & GPIO_MODE_OUTPUT)
        espsim_route(gpio_num, (espsim_route_t){NAME, "output", .signal = SIG_GPIO_OUT_IDX});
    else
        espsim_release_pin(gpio_num);
    espsim_check_pin_interrupt(gpio_num);
    return ESP_OK;
}

static esp_err_t set_pull(gpio_num_t gpio, bool up, bool enabled)
{
    if (!espsim_gpio_exists(gpio))
        return refuse_pin(gpio);
    /* A pin that is only an input has no resistors. */
    espsim_set_pin_pull(gpio, up, enabled && espsim_gpio_can_output(gpio));
    espsim_check_pin_interrupt(gpio);
    return ESP_OK;
}

static esp_err_t set_pulls(gpio_num_t gpio, bool up, bool down)
{
    esp_err_t code = set_pull(gpio, true, up);
    return code == ESP_OK ? set_pull(gpio, false, down) : code;
}

esp_err_t gpio_set_pull_mode(gpio_num_t gpio_num, gpio_pull_mode_t pull)
{
    if (pull > GPIO_FLOATING)
        return espsim_refuse(NAME, ESP_ERR_INVALID_ARG, "%d is not a pull mode", (int)pull);
    bool both = pull == GPIO_PULLUP_PULLDOWN;
    return set_pulls(gpio_num, both || pull == GPIO_PULLUP_ONLY,
                     both || pull == GPIO_PULLDOWN_ONLY);
}

esp_err_t gpio_pullup_en(gpio_num_t gpio_num)
{
    return espsim_gpio_can_output(gpio_num) ? set_pull(gpio_num, true, true) : refuse_pin(gpio_num);
}

esp_err_t gpio_pullup_dis(gpio_num_t gpio_num)
{
    return set_pull(gpio_num, true, false);
}

esp_err_t gpio_pulldown_en(gpio_num_t gpio_num)
{
    return set_pull(gpio_num, false, true);
}

esp_err_t gpio_pulldown_dis(gpio_num_t gpio_num)
{
    return set_pull(gpio_num, false, false);
}

esp_err_t gpio_config(const gpio_config_t *config)
{
    if (!config->pin_bit_mask)
        return espsim_refuse(NAME, ESP_ERR_INVALID_ARG, "pin_bit_mask names no pin");
    for (int gpio = 0; gpio < 64; gpio++)
        if (config->pin_bit_mask >> gpio & 1 && !has_mode(gpio, config->mode))
            return refuse_pin(gpio);
    for (gpio_num_t gpio = 0; gpio < GPIO_NUM_MAX; gpio++) {
        if (config->pin_bit_mask >> gpio & 1) {
            gpio_intr_disable(gpio);
            gpio_set_direction(gpio, config->mode);
            set_pulls(gpio, config->pull_up_en, config->pull_down_en);
            gpio_set_intr_type(gpio, config->intr_type);
            if (config->intr_type != GPIO_INTR_DISABLE)
                gpio_intr_enable(gpio);
        }
    }
    return ESP_OK;
}

/* As on a chip, this leaves the pin pulled high. */
esp_err_t gpio_reset_pin(gpio_num_t gpio_num)
{
    esp_err_t code = gpio_intr_disable(gpio_num);
    if (code != ESP_OK)
        return code;
    gpio_set_direction(gpio_num, GPIO_MODE_DISABLE);
    return set_pulls(gpio_num, true, false);
}

esp_err_t gpio_set_level(gpio_num_t gpio_num, uint32_t level)
{
    if (!espsim_gpio_can_output(gpio_num))
        return refuse_pin(gpio_num);
    espsim_set_pin_output(gpio_num, level);
    espsim_spend_time(SET_LEVEL_TIME);
    return ESP_OK;
}

int gpio_get_level(gpio_num_t gpio_num)
{
    espsim_spend_time(ESPSIM_POLL_TIME);
    return espsim_gpio_exists(gpio_num) && espsim_pin_input(gpio_num);
}

esp_err_t gpio_set_drive_capability(gpio_num_t gpio_num, gpio_drive_cap_t strength)
{
    if (!espsim_gpio_can_output(gpio_num))
        return refuse_pin(gpio_num);
    if (strength >= GPIO_DRIVE_CAP_MAX)
        return espsim_refuse(NAME, ESP_ERR_INVALID_ARG, "a pin's drive strength is 0 to 3");
    ESPSIM_NOTE(PIN, INFO, NAME, 0,
                "drive strength shapes edges on a board, and the simulator's are ideal");
    return ESP_OK;
}

static esp_err_t select_sleep(gpio_num_t gpio, bool isolated)
{
    if (!espsim_gpio_exists(gpio))
        return refuse_pin(gpio);
    espsim_isolate_in_sleep(gpio, isolated);
    return ESP_OK;
}

esp_err_t gpio_sleep_sel_en(gpio_num_t gpio_num)
{
    return select_sleep(gpio_num, true);
}

esp_err_t gpio_sleep_sel_dis(gpio_num_t gpio_num)
{
    return select_sleep(gpio_num, false);
}

esp_err_t gpio_get_io_config(gpio_num_t gpio_num, gpio_io_config_t *out_io_config)
{
    if (!espsim_gpio_exists(gpio_num))
        return refuse_pin(gpio_num);
    if (!out_io_config)
        return ESP_ERR_INVALID_ARG;
    unsigned signal = espsim_pin_signal(gpio_num);
    bool driven = signal != ESPSIM_SIGNAL_NONE;
    *out_io_config = (gpio_io_config_t){
        .fun_sel = MATRIX_FUNCTION, .sig_out = driven ? signal : SIG_GPIO_OUT_IDX, .oe = driven};
    return ESP_OK;
}

void gpio_ll_output_enable(gpio_dev_t *hw G_GNUC_UNUSED, uint32_t gpio_num)
{
    if (espsim_gpio_can_output((int)gpio_num))
        espsim_drive_pin_again((int)gpio_num);
}

/* A simulated peripheral always enables its outputs, so it does not matter who decides. */
void gpio_ll_set_output_enable_ctrl(gpio_dev_t *hw G_GNUC_UNUSED, uint8_t gpio_num G_GNUC_UNUSED,
                                    bool ctrl_by_periph G_GNUC_UNUSED, bool oen_inv)
{
    if (oen_inv)
        espsim_not_simulated("an inverted output enable");
}

void gpio_ll_func_sel(gpio_dev_t *hw G_GNUC_UNUSED, uint8_t gpio_num G_GNUC_UNUSED, uint32_t func)
{
    if (func != MATRIX_FUNCTION)
        espsim_not_simulated("a pin that bypasses the GPIO matrix");
}
