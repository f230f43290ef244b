#include "scenario.h"

#include "cli/named_files.h"
#include "values.h"

#include <string.h>

static const scenario_kind_t *const kinds[] = {&simulate_scenario, &encode_scenario,
                                               &capture_scenario, NULL};

static const char *const output_keys[] = {"o",     "output", "check-only", "json",
                                          "junit", "html",   NULL};

char *scenario_key(const wave_ini_entry_t *entry)
{
    return g_strdelimit(g_strdup(entry->key + strspn(entry->key, "-")), "_ ", '-');
}

static bool names_input(const char *key)
{
    return g_str_equal(key, "file") || g_strv_contains(input_file_options, key);
}

GPtrArray *scenario_inputs(const char *path)
{
    GPtrArray *inputs = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GError) ignored = NULL;
    g_autoptr(wave_ini_t) ini = wave_ini_read_loosely(path, &ignored);
    for (size_t i = 0; ini && i < ini->section_count; i++) {
        const wave_ini_section_t *section = &ini->sections[i];
        for (size_t k = 0; k < section->entry_count; k++) {
            g_autofree char *key = scenario_key(&section->entries[k]);
            if (names_input(key))
                g_ptr_array_add(inputs, path_beside(path, section->entries[k].value));
        }
    }
    return inputs;
}

static bool read_list(const scenario_t *scenario, options_t *options, const option_t *option,
                      const char *list, GError **error)
{
    g_autoptr(GPtrArray) values = split_values(scenario->path, option, list);
    for (guint i = 0; i < values->len; i++) {
        if (!options_set(options, option->name, values->pdata[i], error))
            return false;
    }
    return true;
}

static bool read_option_entry(const scenario_t *scenario, options_t *options,
                              const wave_ini_entry_t *entry, GError **error)
{
    g_autofree char *key = scenario_key(entry);
    if (g_strv_contains(output_keys, key))
        return FAIL(error, "'%s' has no place in a scenario, whose only output is its golden", key);
    if (g_str_equal(key, "expect") &&
        (!options_know(options, key) || is_one_of(entry->value, "pass fail inconclusive")))
        return FAIL(error, "'expect' belongs in a [golden] section");
    const option_t *option = options_find(options, key);
    if (option && option->repeats)
        return read_list(scenario, options, option, entry->value, error);
    g_autofree char *value =
        names_input(key) ? path_beside(scenario->path, entry->value) : g_strdup(entry->value);
    return options_set(options, key, value, error);
}

static bool read_golden_entry(scenario_t *scenario, const wave_ini_entry_t *entry, GError **error)
{
    if (!g_str_equal(entry->key, "expect")) {
        fail_unknown(error, "key", entry->key, (const char *[]){"expect", NULL});
        return false;
    }
    const char *names[WS_FAIL + 2] = {NULL};
    for (ws_verdict_t verdict = WS_PASS; verdict <= WS_FAIL; verdict++) {
        names[verdict] = ws_verdict_name(verdict);
        if (g_ascii_strcasecmp(entry->value, names[verdict]) == 0) {
            scenario->expected = verdict;
            return true;
        }
    }
    fail_unknown(error, "verdict", entry->value, names);
    return false;
}

const scenario_kind_t *scenario_kind_at(size_t index)
{
    return index < G_N_ELEMENTS(kinds) ? kinds[index] : NULL;
}

const scenario_kind_t *scenario_kind_of(const wave_ini_t *ini)
{
    for (size_t i = 0; kinds[i]; i++) {
        if (wave_ini_section(ini, kinds[i]->section))
            return kinds[i];
    }
    return NULL;
}

char *scenario_sections_text(void)
{
    GString *text = g_string_new(NULL);
    for (size_t i = 0; kinds[i]; i++) {
        const char *separator = kinds[i + 1] ? ", " : " or ";
        g_string_append_printf(text, "%s[%s]", i ? separator : "", kinds[i]->section);
    }
    return g_string_free(text, FALSE);
}

/* The error lists the sections that would do. Once the file has a kind, those of other kinds would
 * not. */
static bool fail_unknown_section(const scenario_t *scenario, const char *name, GError **error)
{
    for (size_t i = 0; scenario->kind && kinds[i]; i++) {
        if (g_str_equal(name, kinds[i]->section))
            return FAIL(error,
                        "a scenario has one waveform; move [%s] or [%s] to a file of its own", name,
                        scenario->kind->section);
    }
    const char *known[G_N_ELEMENTS(kinds) + 1] = {NULL};
    size_t count = 0;
    for (size_t i = 0; kinds[i]; i++) {
        if (!scenario->kind || scenario->kind == kinds[i])
            known[count++] = kinds[i]->section;
    }
    known[count] = GOLDEN_SECTION;
    fail_unknown(error, "section", name, known);
    return false;
}

static bool read_section(scenario_t *scenario, options_t *options, const wave_ini_t *ini,
                         const wave_ini_section_t *section, GError **error)
{
    bool holds_options = scenario->kind && g_str_equal(section->name, scenario->kind->section);
    if (!holds_options && !g_str_equal(section->name, GOLDEN_SECTION)) {
        fail_unknown_section(scenario, section->name, error);
        wave_ini_place_error(ini, section->line, error);
        return false;
    }
    for (size_t i = 0; i < section->entry_count; i++) {
        const wave_ini_entry_t *entry = &section->entries[i];
        if (!(holds_options ? read_option_entry(scenario, options, entry, error)
                            : read_golden_entry(scenario, entry, error))) {
            wave_ini_place_error(ini, entry->line, error);
            return false;
        }
    }
    return true;
}

static bool read_file(scenario_t *scenario, GError **error)
{
    if (g_str_has_suffix(scenario->name, NEW_MARK)) {
        return FAIL(error, "%s: rename it, since NAME" NEW_MARK " is what a failure of NAME leaves",
                    scenario->path);
    }
    g_autoptr(wave_ini_t) ini = wave_ini_read(scenario->path, error);
    if (!ini)
        return false;
    const scenario_kind_t *kind = scenario->kind = scenario_kind_of(ini);
    options_t *options = scenario->options = kind ? options_new(kind->groups) : NULL;
    for (size_t i = 0; i < ini->section_count; i++) {
        if (!read_section(scenario, options, ini, &ini->sections[i], error))
            return false;
    }
    if (!kind) {
        g_autofree char *sections = scenario_sections_text();
        return FAIL(error, "%s: it is no scenario, since it has no %s section", ini->name,
                    sections);
    }
    scenario->state = kind->prepare(options, error);
    if (scenario->state)
        return true;
    g_prefix_error(error, "%s: ", scenario->path);
    return false;
}

scenario_t *scenario_read(const char *path)
{
    scenario_t *scenario = g_new(scenario_t, 1);
    *scenario = (scenario_t){
        .path = g_strdup(path),
        .name = g_strndup(path, strlen(path) - strlen(SCENARIO_ENDING)),
        .expected = WS_PASS,
    };
    g_autoptr(GError) error = NULL;
    if (!read_file(scenario, &error))
        scenario->problem = g_strdup(error->message);
    return scenario;
}

void scenario_free(scenario_t *scenario)
{
    if (!scenario)
        return;
    if (scenario->state)
        scenario->kind->free(scenario->state);
    g_clear_pointer(&scenario->options, options_free);
    g_free(scenario->problem);
    g_free(scenario->name);
    g_free(scenario->path);
    g_free(scenario);
}
