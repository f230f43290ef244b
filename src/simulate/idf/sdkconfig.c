#include "sdkconfig.h"

#include <string.h>

#define SETTING                                                                                    \
    "^(?:\\xef\\xbb\\xbf)?[ \\t]*(?|(CONFIG_\\w+)[ \\t]*=(.*)|# (CONFIG_\\w+) is not set)"
#define VALUE "^(?:\"(?:[^\"\\\\]|\\\\.)*\"|[\\w.+-]*)(?=\\s*(?:#|$))"
#define CHIP_OPTION "^CONFIG_(IDF_TARGET|SOC_|ESP_ROM_|SPIRAM|FREERTOS_UNICORE|ESP_IPC_|XTAL_)"

static bool is_for_another_chip(const recipe_t *recipe, const char *text)
{
    if (!recipe->chip)
        return false;
    g_autofree char *pattern = g_strdup_printf("^CONFIG_IDF_TARGET=\"(?!%s\")", recipe->chip->name);
    return g_regex_match_simple(pattern, text, G_REGEX_RAW | G_REGEX_MULTILINE, 0);
}

bool sdkconfig_read(recipe_t *recipe, const char *path, GError **error)
{
    g_autofree char *text = NULL;
    if (!g_file_test(path, G_FILE_TEST_EXISTS))
        return true;
    if (!g_file_get_contents(path, &text, NULL, error))
        return false;
    bool skips_chip = is_for_another_chip(recipe, text);
    g_autoptr(GRegex) setting = g_regex_new(SETTING, G_REGEX_RAW, 0, NULL);
    g_autoptr(GRegex) well_formed = g_regex_new(VALUE, G_REGEX_RAW, 0, NULL);
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    for (unsigned i = 0; lines[i]; i++) {
        g_autoptr(GMatchInfo) match = NULL;
        if (!g_regex_match(setting, lines[i], 0, &match))
            continue;
        g_autofree char *name = g_match_info_fetch(match, 1);
        g_autofree char *rest =
            g_match_info_get_match_count(match) > 2 ? g_match_info_fetch(match, 2) : g_strdup("n");
        g_autoptr(GMatchInfo) value_match = NULL;
        if (!g_regex_match(well_formed, g_strstrip(rest), 0, &value_match))
            return FAIL(error, "%s: line %u: %s takes y, n, a number, or text in quotes", path,
                        i + 1, name);
        g_autofree char *value = g_match_info_fetch(value_match, 0);
        if (!skips_chip || !g_regex_match_simple(CHIP_OPTION, name, 0, 0))
            recipe_set_option(recipe, name, value);
    }
    return true;
}
