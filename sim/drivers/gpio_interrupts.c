/* Interrupts from pins, such as a button's. Nothing is connected to an input, so no edge ever
 * comes. An interrupt that the chip would raise by itself is not simulated, and stops the run. */
#include "drivers/gpio_interrupts.h"

#include "kernel/run_notes.h"
#include "kernel/scheduler.h"
#include "soc/pins.h"

#define NAME "gpio"

static struct {
    bool has_service;
    uint64_t enabled, handled; /* a bit for each pin */
    gpio_int_type_t types[ESPSIM_MAX_GPIOS];
} pin_interrupts;
ESPSIM_RUN_STATE(pin_interrupts);

static bool is_armed(int gpio)
{
    return (pin_interrupts.enabled & pin_interrupts.handled) >> gpio & 1 &&
           pin_interrupts.types[gpio] != GPIO_INTR_DISABLE;
}

void espsim_check_pin_interrupt(int gpio)
{
    espsim_expect_input(gpio, is_armed(gpio));
    if (!is_armed(gpio))
        return;
    if (espsim_pin_signal(gpio) != ESPSIM_SIGNAL_NONE)
        espsim_not_simulated("an interrupt from a pin that the chip itself drives");
    if (pin_interrupts.types[gpio] ==
        (espsim_pin_input(gpio) ? GPIO_INTR_HIGH_LEVEL : GPIO_INTR_LOW_LEVEL))
        espsim_not_simulated("an interrupt on the level that an unconnected pin has");
}

static esp_err_t set_bit(uint64_t *pins, gpio_num_t gpio, bool is_set)
{
    if (!espsim_gpio_exists(gpio))
        return espsim_refuse_pin(NAME, ESP_ERR_INVALID_ARG, gpio);
    *pins = is_set ? *pins | BIT64(gpio) : *pins & ~BIT64(gpio);
    espsim_check_pin_interrupt(gpio);
    return ESP_OK;
}

esp_err_t gpio_intr_enable(gpio_num_t gpio_num)
{
    return set_bit(&pin_interrupts.enabled, gpio_num, true);
}

esp_err_t gpio_intr_disable(gpio_num_t gpio_num)
{
    return set_bit(&pin_interrupts.enabled, gpio_num, false);
}

esp_err_t gpio_set_intr_type(gpio_num_t gpio_num, gpio_int_type_t intr_type)
{
    if (!espsim_gpio_exists(gpio_num))
        return espsim_refuse_pin(NAME, ESP_ERR_INVALID_ARG, gpio_num);
    if (intr_type >= GPIO_INTR_MAX)
        return espsim_refuse(NAME, ESP_ERR_INVALID_ARG, "%d is not a type of interrupt",
                             (int)intr_type);
    pin_interrupts.types[gpio_num] = intr_type;
    espsim_check_pin_interrupt(gpio_num);
    return ESP_OK;
}

esp_err_t gpio_install_isr_service(int intr_alloc_flags G_GNUC_UNUSED)
{
    if (pin_interrupts.has_service)
        return espsim_refuse(NAME, ESP_ERR_INVALID_STATE, "the ISR service is installed already");
    pin_interrupts.has_service = true;
    return ESP_OK;
}

void gpio_uninstall_isr_service(void)
{
    pin_interrupts.has_service = false;
    pin_interrupts.handled = 0;
    for (int gpio = 0; gpio < ESPSIM_MAX_GPIOS; gpio++)
        espsim_expect_input(gpio, false);
}

static esp_err_t set_handler(gpio_num_t gpio, bool has_handler, bool is_enabled)
{
    if (!pin_interrupts.has_service)
        return espsim_refuse(NAME, ESP_ERR_INVALID_STATE, "call gpio_install_isr_service first");
    esp_err_t code = set_bit(&pin_interrupts.handled, gpio, has_handler);
    return code == ESP_OK ? set_bit(&pin_interrupts.enabled, gpio, is_enabled) : code;
}

esp_err_t gpio_isr_handler_add(gpio_num_t gpio_num, gpio_isr_t isr_handler,
                               void *args G_GNUC_UNUSED)
{
    return set_handler(gpio_num, isr_handler != NULL, true);
}

esp_err_t gpio_isr_handler_remove(gpio_num_t gpio_num)
{
    return set_handler(gpio_num, false, false);
}
