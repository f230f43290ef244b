#include "scenario.h"

#include "cli/named_files.h"
#include "report/report.h"
#include "wave/ini.h"

#include <string.h>

static const char *const section_names[] = {"encode", "golden", NULL};
static const char *const output_keys[] = {"o",     "output", "check-only", "json",
                                          "junit", "html",   NULL};

static char *path_beside(const char *scenario_path, const char *name)
{
    /* A scenario written on Windows is checked on Linux. */
    g_autofree char *slashed = g_strdelimit(g_strdup(name), "\\", '/');
    g_autofree char *folder = g_path_get_dirname(scenario_path);
    if (!*name || g_path_is_absolute(slashed))
        return g_steal_pointer(&slashed);
    return g_build_filename(folder, slashed, NULL);
}

static bool read_encode_entry(scenario_t *scenario, const wave_ini_entry_t *entry, GError **error)
{
    g_autofree char *key = g_strdelimit(g_strdup(entry->key + strspn(entry->key, "-")), "_ ", '-');
    if (g_strv_contains(output_keys, key))
        return FAIL(error, "'%s' has no place in a scenario, whose only output is its golden", key);
    if (g_str_equal(key, "expect"))
        return FAIL(error, "'expect' belongs in a [golden] section");
    g_autofree char *value = g_strv_contains(input_file_options, key)
                                 ? path_beside(scenario->path, entry->value)
                                 : g_strdup(entry->value);
    return options_set(scenario->options, key, value, error);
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

static bool read_section(scenario_t *scenario, const wave_ini_t *ini,
                         const wave_ini_section_t *section, GError **error)
{
    if (!g_strv_contains(section_names, section->name)) {
        fail_unknown(error, "section", section->name, section_names);
        wave_ini_place_error(ini, section->line, error);
        return false;
    }
    bool is_encode = g_str_equal(section->name, "encode");
    for (size_t i = 0; i < section->entry_count; i++) {
        const wave_ini_entry_t *entry = &section->entries[i];
        if (!(is_encode ? read_encode_entry : read_golden_entry)(scenario, entry, error)) {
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
    for (size_t i = 0; i < ini->section_count; i++) {
        if (!read_section(scenario, ini, &ini->sections[i], error))
            return false;
    }
    if (!wave_ini_section(ini, "encode"))
        return FAIL(error, "%s: it is no scenario, since it has no [encode] section", ini->name);
    ws_rules_t rules = {0};
    scenario->job = job_new(scenario->options, error);
    if (scenario->job && report_read_rules(scenario->options, &rules, error))
        return true;
    g_prefix_error(error, "%s: ", scenario->path);
    return false;
}

scenario_t *scenario_read(const char *path, GError **error)
{
    if (!has_ending(path, SCENARIO_ENDING)) {
        g_set_error(error, CALL_ERROR, 0,
                    "%s: give a scenario, NAME" SCENARIO_ENDING ", or a folder of them", path);
        return NULL;
    }
    scenario_t *scenario = g_new(scenario_t, 1);
    *scenario = (scenario_t){
        .path = g_strdup(path),
        .name = g_strndup(path, strlen(path) - strlen(SCENARIO_ENDING)),
        .options = options_new((const option_group_t *[]){JOB_OPTION_GROUPS, &rule_options, NULL}),
        .expected = WS_PASS,
    };
    if (!read_file(scenario, error))
        g_clear_pointer(&scenario, scenario_free);
    return scenario;
}

void scenario_free(scenario_t *scenario)
{
    if (!scenario)
        return;
    job_free(scenario->job);
    options_free(scenario->options);
    g_free(scenario->name);
    g_free(scenario->path);
    g_free(scenario);
}
