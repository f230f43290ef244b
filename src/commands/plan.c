#include <string.h>

#include "cli/command.h"
#include "cli/terminal.h"
#include "encode/options/job_options.h"
#include "encode/planner/choices.h"
#include "report/output/json_out.h"
#include "report/words.h"
#include "wave/quantity.h"

static char *peripheral_help(void)
{
    g_autofree const char **names = choices_list(peripheral_name_at);
    g_autofree char *list = join_with_or(names);
    return g_strconcat("Only this one: ", list, NULL);
}

static const option_group_t search_options = {
    "Search",
    (const option_t[]){
        {"peripheral", 0, "NAME", .choices = peripheral_name_at, .make_help = peripheral_help},
        {"single-buffer", 0, NULL, "Plan for one buffer, not two"},
        {"bus-load", 0, "PERCENT", "Only choices that survive this share of memory being taken"},
        {"irq-latency", 0, "TIME", "Only choices that survive interrupts this late"},
        {"assume", 0, "LIST", "Change the model's assumed figures, as for encode"},
        {"json", 0, NULL, "Print JSON in place of the text"},
        {0},
    },
};

/* The arguments with which encode repeats a choice. The user's own are quoted as they were typed.
 */
static GPtrArray *encode_arguments(const choices_t *found, const choice_t *choice,
                                   const options_t *options)
{
    static const char *const shared[] = {"chipset",     "chipset-file", "order",         "lanes",
                                         "leds",        "memory",       "single-buffer", "bus-load",
                                         "irq-latency", "assume",       "psram-speed"};
    GPtrArray *arguments = g_ptr_array_new_with_free_func(g_free);
    const char *const first[] = {"--chip", found->chip->name, "--peripheral",
                                 choice->peripheral->name};
    for (size_t i = 0; i < G_N_ELEMENTS(first); i++)
        g_ptr_array_add(arguments, g_strdup(first[i]));
    for (size_t i = 0; i < G_N_ELEMENTS(shared); i++) {
        const char *value = option_text(options, shared[i]);
        if (value)
            g_ptr_array_add(arguments, g_strconcat("--", shared[i], NULL));
        if (value && *value)
            g_ptr_array_add(arguments, g_strdup(value));
    }
    g_ptr_array_add(arguments, g_strdup("--clock"));
    g_ptr_array_add(arguments, g_strdup_printf(CLOCK_FORMAT, choice->clock.request_hz / 1e6));
    return arguments;
}

static json_t *strings_json(const GPtrArray *strings)
{
    json_t *list = json_array();
    for (guint i = 0; i < strings->len; i++)
        json_array_append_new(list, json_text(strings->pdata[i]));
    return list;
}

static void print_json(const choices_t *found, const options_t *options)
{
    json_t *choices = json_array();
    for (guint i = 0; i < found->choices->len; i++) {
        const choice_t *choice = &g_array_index(found->choices, choice_t, i);
        g_autoptr(GPtrArray) arguments = encode_arguments(found, choice, options);
        json_t *object = json_copy(choice->plan);
        json_object_set_new(object, "best_as", strings_json(choice->best_as));
        json_object_set_new(object, "margin_ns", json_ns(choice->clock.margin));
        json_object_set_new(object, "warnings", strings_json(choice->warnings));
        json_object_set_new(object, "encode", strings_json(arguments));
        json_array_append_new(choices, object);
    }
    json_t *rejections = json_array();
    for (guint i = 0; i < found->rejections->len; i++) {
        const rejection_t *rejection = &g_array_index(found->rejections, rejection_t, i);
        json_array_append_new(rejections,
                              json_pack("{ss so}", "peripheral", rejection->peripheral->name,
                                        "reason", json_text(rejection->reason)));
    }
    json_print(json_pack("{si ss so so}", "schema", 1, "chip", found->chip->name, "choices",
                         choices, "cannot_serve", rejections));
}

static char *join(const GPtrArray *words, const char *separator, bool for_shell)
{
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < words->len; i++) {
        const char *word = words->pdata[i];
        bool plain = !word[strspn(word, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "+,-./:%_=")];
        g_autofree char *shown = for_shell && !plain ? g_shell_quote(word) : g_strdup(word);
        g_string_append_printf(text, "%s%s", i ? separator : "", shown);
    }
    return g_string_free(text, FALSE);
}

static void add_row(text_table_t *table, guint index, const choice_t *choice)
{
    const run_totals_t *totals = &choice->totals;
    g_autofree char *warnings = join(choice->warnings, " ", false);
    text_table_add(table, STYLE_PLAIN, "%u", index + 1);
    text_table_add(table, index ? STYLE_PLAIN : STYLE_GOOD, "%s", choice->peripheral->name);
    text_table_add(table, STYLE_PLAIN, "%s", wave_show_rate(choice->clock.clock_hz).text);
    text_table_add(table, STYLE_PLAIN, "%s", choice->slots);
    text_table_add(table, STYLE_PLAIN, "%s", wave_show_time(choice->clock.margin).text);
    text_table_add(table, STYLE_PLAIN, "%s %s", wave_show_bytes(totals->memory_bytes).text,
                   espsim_memory_name(totals->memory));
    text_table_add(table, STYLE_PLAIN, "%.1f MB/s", totals->bus_bytes_per_s / 1e6);
    text_table_add(table, STYLE_PLAIN, "%u", totals->transfers);
    text_table_add(table, STYLE_PLAIN, "%.1f", totals->frames_per_s);
    text_table_add(table, STYLE_WARNING, "%s", warnings);
}

static void print_gap_note(const GArray *choices)
{
    bool has_gap = false;
    for (guint i = 0; i < choices->len; i++)
        has_gap = has_gap || g_array_index(choices, choice_t, i).totals.transfers > 1;
    if (!has_gap)
        return;
    print_wrapped(0, "A choice of several chunks rests on an assumed gap between them. Its encode "
                     "call gives the gap at which it would fail.");
    putchar('\n');
}

static void print_choices(const choices_t *found, const options_t *options)
{
    const GArray *choices = found->choices;
    g_autoptr(text_table_t) table = text_table_new("rlrlrrrrrl");
    text_table_headings(table,
                        "#|Bus|Clock|Slots|Margin|Memory|Bus load|Transfers|Frames/s|Warnings");
    for (guint i = 0; i < choices->len; i++)
        add_row(table, i, &g_array_index(choices, choice_t, i));
    text_table_print(table);
    putchar('\n');
    print_gap_note(choices);
    for (guint i = 0; i < choices->len; i++) {
        const choice_t *choice = &g_array_index(choices, choice_t, i);
        g_autoptr(GPtrArray) arguments = encode_arguments(found, choice, options);
        g_autofree char *line = join(arguments, " ", true);
        g_autofree char *safe = printable(line);
        g_autofree char *best_as = join(choice->best_as, ", ", false);
        int width = choices->len > 9 ? 2 : 1;
        printf("%*u  %s: %s\n", width, i + 1, choice->peripheral->name, best_as);
        printf("%*s  ledsim encode %s\n", width, "", safe);
    }
}

static void print_text(const choices_t *found, const options_t *options)
{
    if (found->choices->len) {
        g_autofree char *heading = g_strdup_printf(
            "For %s of up to %s on the %s, best first. Each passed in simulation.%s%s",
            ws_show_counted(found->lanes, "lane").text,
            ws_show_counted(found->max_leds, "LED").text, found->chip->title,
            found->caveat ? " " : "", found->caveat ? found->caveat : "");
        print_wrapped(0, heading);
        putchar('\n');
        print_choices(found, options);
    } else {
        print_styled(stdout, STYLE_BAD, "Nothing on the %s can drive these strips.\n",
                     found->chip->title);
    }
    if (found->rejections->len)
        print_styled(stdout, STYLE_HEADING, "\nCannot send these strips:\n");
    for (guint i = 0; i < found->rejections->len; i++) {
        const rejection_t *rejection = &g_array_index(found->rejections, rejection_t, i);
        print_wrapped((unsigned)printf("  %-12s", rejection->peripheral->name), rejection->reason);
    }
}

static exit_status_t run_plan(const options_t *options, GError **error)
{
    g_auto(job_settings_t) settings = {0};
    if (!job_settings_read(options, &settings, error))
        return STATUS_ERROR;
    bool on_any_peripheral = !option_given(options, "peripheral");
    g_autoptr(choices_t) found = find_choices(&settings, on_any_peripheral, error);
    if (!found)
        return STATUS_ERROR;
    progress_clear();
    (option_given(options, "json") ? print_json : print_text)(found, options);
    return found->choices->len ? STATUS_PASS : STATUS_FAIL;
}

const command_t plan_command = {
    .name = "plan",
    .rank = 80,
    .summary = "Find the peripherals and clocks that can drive given strips",
    .examples = "ledsim plan --chipset sk6812 --lanes 8 --leds 300\n"
                "ledsim plan --chip esp32p4 --chipset ws2812:16,ws2816:16 --leds 500\n",
    .groups = (const option_group_t *const[]){&lane_options, &chipset_file_options, &chip_options,
                                              &search_options, NULL},
    .run = run_plan,
};
