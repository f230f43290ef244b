#include <string.h>

#include "cli/command.h"
#include "cli/terminal.h"
#include "input/lanes/lane_options.h"
#include "report/output/json_out.h"
#include "report/words.h"

static const option_group_t listing_options = {
    "Output",
    (const option_t[]){{"json", 0, NULL, "Print JSON in place of the text"}, {0}},
};

static json_t *limit_json(uint32_t limit)
{
    return limit ? json_count(limit) : json_null();
}

static json_t *window_json(ledsim_window_t window)
{
    return json_pack("{so so}", "min_ns", limit_json(window.min_ns), "max_ns",
                     limit_json(window.max_ns));
}

static json_t *aliases_json(const ledsim_chipset_t *chipset)
{
    json_t *aliases = json_array();
    g_auto(GStrv) names = g_strsplit(chipset->aliases ? chipset->aliases : "", " ", -1);
    for (char **name = names; *name; name++)
        json_array_append_new(aliases, json_text(*name));
    return aliases;
}

static json_t *chipset_json(const catalogue_t *catalogue, const ledsim_chipset_t *chipset)
{
    const ledsim_source_t *source = catalogue_source(catalogue, chipset);
    const ledsim_triplet_t *fastled = &chipset->fastled;
    json_t *object = json_pack("{so so so}", "name", json_text(chipset->name), "aliases",
                               aliases_json(chipset), "family", json_text(chipset->family));
    json_object_set_new(object, "order", json_string(chipset->order));
    json_object_set_new(object, "bits_per_channel", json_count(chipset->bits_per_channel));
    json_object_set_new(object, "idle_level", json_string(chipset->idles_high ? "high" : "low"));
    json_object_set_new(object, "preamble_bytes", json_count(2u * chipset->preamble.length));
    json_object_set_new(object, "header_bytes",
                        json_count(chipset->header ? chipset->header->length : 0));
    json_object_set_new(object, "trailer_bytes", json_count(ledsim_trailer_bytes(chipset)));
    json_object_set_new(object, "t0h", window_json(chipset->t0h));
    json_object_set_new(object, "t1h", window_json(chipset->t1h));
    json_object_set_new(object, "t0l", window_json(chipset->t0l));
    json_object_set_new(object, "t1l", window_json(chipset->t1l));
    json_object_set_new(object, "period", window_json(chipset->period));
    json_object_set_new(object, "reset",
                        window_json((ledsim_window_t){chipset->reset_min_us * 1000u, 0}));
    json_object_set_new(object, "fastled_ns",
                        fastled->t1_ns
                            ? json_pack("[iii]", fastled->t1_ns, fastled->t2_ns, fastled->t3_ns)
                            : json_null());
    json_object_set_new(object, "source_kind", json_text(source->kind));
    json_object_set_new(object, "source", json_text(source->reference));
    return object;
}

static void add_window(text_table_t *table, ledsim_window_t window)
{
    text_table_add(table, STYLE_PLAIN, "%s", ws_show_window_briefly(window).text);
}

static void print_windows(const catalogue_t *catalogue, const GPtrArray *chipsets)
{
    g_autoptr(text_table_t) table = text_table_new("llrrrrrl");
    text_table_headings(table, "Chipset|Order|T0H ns|T1H ns|T0L ns|T1L ns|Reset us|Source");
    for (guint i = 0; i < chipsets->len; i++) {
        const ledsim_chipset_t *chipset = chipsets->pdata[i];
        const char *kind = catalogue_source(catalogue, chipset)->kind;
        text_table_add(table, STYLE_PLAIN, "%s%s", chipset->name, chipset->idles_high ? " *" : "");
        text_table_add(table, STYLE_PLAIN, "%s%s", chipset->order,
                       chipset->bits_per_channel == 16 ? "16" : "");
        add_window(table, chipset->t0h);
        add_window(table, chipset->t1h);
        add_window(table, chipset->t0l);
        add_window(table, chipset->t1l);
        text_table_add(table, STYLE_PLAIN, "%u", chipset->reset_min_us);
        text_table_add(table, g_str_equal(kind, "datasheet") ? STYLE_PLAIN : STYLE_WARNING, "%s",
                       kind);
    }
    text_table_print(table);
}

static void print_key(const GPtrArray *chipsets)
{
    g_autoptr(GString) aliases = g_string_new("Aliases:");
    for (guint i = 0; i < chipsets->len; i++) {
        const ledsim_chipset_t *chipset = chipsets->pdata[i];
        if (chipset->aliases && *chipset->aliases) {
            g_auto(GStrv) names = g_strsplit(chipset->aliases, " ", -1);
            g_autofree char *list = g_strjoinv(" and ", names);
            g_string_append_printf(aliases, " %s for %s;", list, chipset->name);
        }
    }
    aliases->str[aliases->len - 1] = '.';
    putchar('\n');
    print_wrapped(0, aliases->str);
    print_wrapped(
        0, "* idles high. 16: bits a channel. A secondary source is someone's quote of the "
           "datasheet. An AI model gathered the built-in figures, and no part was measured for "
           "them. 'ledsim chipsets NAME' gives a profile in full, with its source.");
}

static void add_bytes(text_table_t *table, const char *label, const uint8_t *bytes, size_t count,
                      const char *remark)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (size_t i = 0; i < count; i++)
        g_string_append_printf(text, "%s%02x", i ? " " : "", bytes[i]);
    text_table_add(table, STYLE_PLAIN, "%s", label);
    text_table_add(table, STYLE_PLAIN, "%s%s", text->str, remark);
}

static void add_framing(text_table_t *table, const char *label, ws_framing_t framing)
{
    const ledsim_framing_t *model = &framing.model;
    if (!framing.bits)
        return;
    add_bytes(table, label, model->bytes, model->length,
              framing.region == WS_IN_PREAMBLE ? ", and then its complement" : "");
    add_bytes(table, "  free bits", model->free_bits, model->length, "");
}

static void print_details(const catalogue_t *catalogue, const ledsim_chipset_t *chipset)
{
    const ledsim_source_t *source = catalogue_source(catalogue, chipset);
    const ledsim_triplet_t *fastled = &chipset->fastled;
    const ledsim_window_t windows[] = {chipset->t0h, chipset->t1h, chipset->t0l, chipset->t1l,
                                       chipset->period};
    static const char *const names[] = {"T0H ns", "T1H ns", "T0L ns", "T1L ns", "Period ns"};
    g_autoptr(text_table_t) table = text_table_new("ll");
    text_table_add(table, STYLE_HEADING, "%s", chipset->name);
    text_table_add(table, STYLE_PLAIN, "family %s%s%s", chipset->family,
                   chipset->aliases ? "; also called " : "",
                   chipset->aliases ? chipset->aliases : "");
    text_table_add(table, STYLE_PLAIN, "Wire");
    text_table_add(table, STYLE_PLAIN, "%s, %u bits a channel, idles %s", chipset->order,
                   chipset->bits_per_channel, chipset->idles_high ? "high" : "low");
    add_framing(table, chipset->header ? "Header" : "Preamble", ws_head_of(chipset));
    add_framing(table, "Trailer", ws_trailer_of(chipset));
    for (size_t i = 0; i < G_N_ELEMENTS(windows); i++) {
        text_table_add(table, STYLE_PLAIN, "%s", names[i]);
        add_window(table, windows[i]);
    }
    text_table_add(table, STYLE_PLAIN, "Reset us");
    add_window(table, (ledsim_window_t){chipset->reset_min_us, 0});
    if (fastled->t1_ns) {
        text_table_add(table, STYLE_PLAIN, "FastLED ns");
        text_table_add(table, STYLE_PLAIN, "%u,%u,%u", fastled->t1_ns, fastled->t2_ns,
                       fastled->t3_ns);
    }
    text_table_add(table, STYLE_PLAIN, "Source");
    text_table_add(table, STYLE_PLAIN, "%s: %s", source->kind, source->reference);
    text_table_print(table);
}

static exit_status_t run_chipsets(const options_t *options, GError **error)
{
    g_autoptr(catalogue_t) catalogue = catalogue_from_options(options, error);
    if (!catalogue)
        return STATUS_ERROR;
    size_t named = 0;
    const char *const *names = options_operands(options, &named);
    g_autoptr(GPtrArray) chipsets = g_ptr_array_new();
    for (size_t i = 0; i < (named ? named : catalogue_count(catalogue)); i++) {
        const ledsim_chipset_t *chipset =
            named ? catalogue_find(catalogue, names[i], error) : catalogue_at(catalogue, i);
        if (!chipset)
            return STATUS_ERROR;
        g_ptr_array_add(chipsets, (gpointer)chipset);
    }

    if (option_given(options, "json")) {
        json_t *list = json_array();
        for (guint i = 0; i < chipsets->len; i++)
            json_array_append_new(list, chipset_json(catalogue, chipsets->pdata[i]));
        json_print(json_pack("{si so}", "schema", 1, "chipsets", list));
    } else if (!named) {
        print_windows(catalogue, chipsets);
        print_key(chipsets);
    } else {
        for (guint i = 0; i < chipsets->len; i++) {
            fputs(i ? "\n" : "", stdout);
            print_details(catalogue, chipsets->pdata[i]);
        }
    }
    return STATUS_PASS;
}

const command_t chipsets_command = {
    .name = "chipsets",
    .rank = 90,
    .summary = "List the LED parts, with their timing windows and sources",
    .operands = "[NAME...]",
    .examples = "ledsim chipsets\nledsim chipsets ws2812 sk6812\n",
    .groups = (const option_group_t *const[]){&chipset_file_options, &listing_options, NULL},
    .run = run_chipsets,
};
