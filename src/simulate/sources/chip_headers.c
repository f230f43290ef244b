#include "chip_headers.h"

#include "chip_config.h"

#include <string.h>

/* ESP-IDF has these under the chip's name too, as in esp32s3/rom/gpio.h. */
static const char *const rom_headers[] = {"rom/ets_sys.h", "rom/gpio.h"};

/* Many a driver includes one of these and uses no register, so they are there, with none in them.
 * Code that does use one fails at that line. */
static const char *const register_headers[] = {
    "hal/gpio_hal.h",    "hal/rmt_ll.h",      "soc/dport_reg.h",  "soc/gpio_periph.h",
    "soc/gpio_reg.h",    "soc/gpio_struct.h", "soc/io_mux_reg.h", "soc/rmt_reg.h",
    "soc/rmt_struct.h",  "soc/spi_reg.h",     "soc/spi_struct.h", "soc/uart_reg.h",
    "soc/uart_struct.h",
};

static char *options_in_c(const recipe_t *recipe)
{
    GString *text = g_string_new("#pragma once\n");
    g_autoptr(GList) names =
        g_list_sort(g_hash_table_get_keys(recipe->config), (GCompareFunc)strcmp);
    for (const GList *item = names; item; item = item->next) {
        const char *name = item->data;
        const char *value = option_in_c(recipe_option(recipe, name));
        if (value)
            g_string_append_printf(text, "#ifndef %s\n#define %s %s\n#endif\n", name, name, value);
    }
    return g_string_free(text, FALSE);
}

bool add_chip_headers(recipe_t *recipe, GError **error)
{
    g_autoptr(GPtrArray) names = words_new();
    g_autoptr(GPtrArray) texts = words_new();
    words_add(names, "sdkconfig_ledsim.h", NULL); /* The simulator's sdkconfig.h includes it. */
    g_ptr_array_add(texts, options_in_c(recipe));
    for (size_t i = 0; i < G_N_ELEMENTS(rom_headers); i++) {
        words_add_printf(names, "%s/%s", recipe->chip->name, rom_headers[i]);
        words_add_printf(texts, "#include <%s>\n", rom_headers[i]);
    }
    for (size_t i = 0; i < G_N_ELEMENTS(register_headers); i++) {
        words_add(names, register_headers[i], NULL);
        words_add(texts, "#include <soc/gpio_sig_map.h>\n#include <soc/soc.h>\n", NULL);
    }
    recipe->chip_headers = cache_put_files(recipe->cache, names, texts, error);
    return recipe->chip_headers != NULL;
}
