#include "options.h"

#include <string.h>

#include "wave/quantity.h"

struct options {
    GPtrArray *known;    /* of option_t */
    GHashTable *values;  /* by name; "" for a flag */
    GHashTable *lists;   /* by name, for options that repeat: arrays that end in NULL */
    GPtrArray *operands; /* ends in NULL */
    option_owners_t *owners;
};

const option_t *option_group_at(const option_group_t *group, size_t index)
{
    for (const option_t *option = group->options; option->name; option++) {
        if (index-- == 0)
            return option;
    }
    return group->more_options ? group->more_options(index) : NULL;
}

const char **choices_list(option_choices_t *choices)
{
    size_t count = 0;
    while (choices(count))
        count++;
    const char **names = g_new0(const char *, count + 1);
    for (size_t i = 0; i < count; i++)
        names[i] = choices(i);
    return names;
}

char *join_with_or(const char *const *names)
{
    GString *text = g_string_new(NULL);
    for (size_t i = 0; names[i]; i++) {
        if (i)
            g_string_append(text, names[i + 1] ? ", " : " or ");
        g_string_append(text, names[i]);
    }
    return g_string_free(text, FALSE);
}

options_t *options_new(const option_group_t *const *groups)
{
    options_t *options = g_new0(options_t, 1);
    options->known = g_ptr_array_new();
    options->values = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, g_free);
    options->lists =
        g_hash_table_new_full(g_str_hash, g_str_equal, NULL, (GDestroyNotify)g_ptr_array_unref);
    options->operands = g_ptr_array_new_with_free_func(g_free);
    g_ptr_array_add(options->operands, NULL);
    for (; *groups; groups++) {
        for (size_t i = 0; option_group_at(*groups, i); i++)
            g_ptr_array_add(options->known, (gpointer)option_group_at(*groups, i));
    }
    return options;
}

void options_free(options_t *options)
{
    if (!options)
        return;
    g_ptr_array_unref(options->known);
    g_hash_table_unref(options->values);
    g_hash_table_unref(options->lists);
    g_ptr_array_unref(options->operands);
    g_free(options);
}

static bool is_named(const option_t *option, const char *name)
{
    g_autofree char *dashed = g_strdelimit(g_strdup(name), "_", '-');
    return g_ascii_strcasecmp(dashed, option->name) == 0 ||
           (option->letter && name[0] == option->letter && !name[1]);
}

const option_t *options_find(const options_t *options, const char *name)
{
    for (guint i = 0; i < options->known->len; i++) {
        if (is_named(options->known->pdata[i], name))
            return options->known->pdata[i];
    }
    return NULL;
}

void options_on_unknown(options_t *options, option_owners_t *owners)
{
    options->owners = owners;
}

bool options_know(const options_t *options, const char *name)
{
    return options_find(options, name) != NULL;
}

static const char *nearest_option(const options_t *options, const char *name)
{
    /* These two are easily confused: both take a pixel CSV, one to send and one to compare with. */
    if (is_one_of(name, "pixels expect")) {
        const char *other = is_one_of(name, "pixels") ? "expect" : "pixels";
        if (options_know(options, other))
            return other;
    }
    const char **names = g_new0(const char *, options->known->len + 1);
    for (guint i = 0; i < options->known->len; i++)
        names[i] = ((const option_t *)options->known->pdata[i])->name;
    const char *nearest = nearest_name(name, names);
    g_free(names);
    return nearest;
}

/* `dashes` is empty for a key in a scenario, and the suggestion then has none either. */
static bool fail_unknown_option(const options_t *options, const char *dashes, const char *name,
                                GError **error)
{
    const char *nearest = nearest_option(options, name);
    g_autofree char *owners = options->owners ? options->owners(name) : NULL;
    g_autofree char *fault = owners ? g_strdup_printf("%s%s is only for %s", dashes, name, owners)
                                    : g_strdup_printf("unknown option '%s%s'", dashes, name);
    if (!nearest)
        return FAIL(error, "%s; %s--help lists the options", fault, *dashes ? "" : "encode ");
    return FAIL(error, "%s; did you mean '%s%s'?", fault, *dashes ? "--" : "", nearest);
}

static void add_to_list(options_t *options, const option_t *option, const char *value)
{
    GPtrArray *list = g_hash_table_lookup(options->lists, option->name);
    if (!list) {
        list = g_ptr_array_new_with_free_func(g_free);
        g_ptr_array_add(list, NULL);
        g_hash_table_insert(options->lists, (gpointer)option->name, list);
    }
    g_ptr_array_insert(list, (gint)list->len - 1, g_strdup(value));
}

static bool store(options_t *options, const option_t *option, const char *value, GError **error)
{
    static const char *const no_then_yes[] = {"false", "true", "no", "yes", "off", "on", "0", "1"};
    if (option->value) {
        if (!*value)
            return FAIL(error, "--%s needs a value: %s", option->name, option->value);
        g_hash_table_insert(options->values, (gpointer)option->name, g_strdup(value));
        if (option->repeats)
            add_to_list(options, option, value);
        return true;
    }
    for (size_t i = 0; i < G_N_ELEMENTS(no_then_yes); i++) {
        if (g_ascii_strcasecmp(value, no_then_yes[i]) != 0)
            continue;
        if (i % 2)
            g_hash_table_insert(options->values, (gpointer)option->name, g_strdup(""));
        else
            g_hash_table_remove(options->values, option->name);
        return true;
    }
    return FAIL(error, "--%s is on or off, and takes no value such as '%s'", option->name, value);
}

bool options_set(options_t *options, const char *name, const char *value, GError **error)
{
    const option_t *option = options_find(options, name);
    if (!option)
        return fail_unknown_option(options, "", name, error);
    return store(options, option, value, error);
}

/* A later value replaces an earlier one. But a user who repeats a list, a file or a stall expects
 * both to count, and one would silently go unchecked, so that is refused. */
static bool check_repeat(const options_t *options, const option_t *option, const char *value,
                         GError **error)
{
    const char *earlier = option_text(options, option->name);
    if (!earlier || !*value || g_str_equal(earlier, value))
        return true;
    if (is_one_of(option->value, "list"))
        return FAIL(error, "--%s is given twice; for both, write %s,%s", option->name, earlier,
                    value);
    return !is_one_of(option->value, "file time@time") ||
           FAIL(error, "--%s is given twice, and takes only one value", option->name);
}

/* Refuses a value that the shell has split at a space, such as `25 us` or `a, b`. */
static bool check_split(const option_t *option, const char *value, const char *next, GError **error)
{
    if (!next || next[0] == '-')
        return true;
    if (g_str_equal(value, "="))
        return FAIL(error, "--%s takes its value with no = between spaces: --%s %s", option->name,
                    option->name, next);
    g_autofree char *whole = g_strconcat(value, next, NULL);
    wave_time_t time = 0;
    uint64_t rate_hz = 0;
    bool is_unit = is_one_of(option->value, "time rate") && !g_ascii_isdigit(next[0]) &&
                   (wave_parse_time(whole, &time) || wave_parse_rate(whole, &rate_hz));
    return !(is_unit || g_str_has_suffix(value, ",")) ||
           FAIL(error, "--%s takes its value with no space: %s", option->name, whole);
}

/* Takes the option at **words, and its value, and moves past them. */
static bool parse_option(options_t *options, const char *const **words, GError **error)
{
    const char *word = *(*words)++;
    const char *dashes = word[1] == '-' ? "--" : "-";
    word += strlen(dashes);
    const option_t *by_letter = dashes[1] ? NULL : options_find(options, (char[]){*word, '\0'});
    if (by_letter && by_letter->repeats && word[1] && word[1] != '=')
        return store(options, by_letter, word + 1, error);
    g_autofree char *name = g_strndup(word, strcspn(word, "="));
    const char *value = word[strlen(name)] ? word + strlen(name) + 1 : NULL;
    const option_t *option = options_find(options, name);
    if (!option)
        return fail_unknown_option(options, dashes, name, error);
    if (!option->value)
        return store(options, option, value ? value : "on", error);
    if (!value)
        value = **words && !g_str_has_prefix(**words, "--") ? *(*words)++ : "";
    return (!*value || check_split(option, value, **words, error)) &&
           check_repeat(options, option, value, error) && store(options, option, value, error);
}

bool options_parse(options_t *options, const char *const *words, GError **error)
{
    bool only_operands = false;
    while (*words) {
        if (only_operands || (*words)[0] != '-' || !(*words)[1]) {
            g_ptr_array_insert(options->operands, (gint)options->operands->len - 1,
                               g_strdup(*words++));
        } else if (g_str_equal(*words, "--")) {
            only_operands = true;
            words++;
        } else if (!parse_option(options, &words, error)) {
            return false;
        }
    }
    return true;
}

const char *const *options_operands(const options_t *options, size_t *count)
{
    if (count)
        *count = options->operands->len - 1;
    return (const char *const *)options->operands->pdata;
}

const char *option_text(const options_t *options, const char *name)
{
    return g_hash_table_lookup(options->values, name);
}

const char *const *option_texts(const options_t *options, const char *name)
{
    static const char *const none[] = {NULL};
    const GPtrArray *list = g_hash_table_lookup(options->lists, name);
    return list ? (const char *const *)list->pdata : none;
}

bool option_given(const options_t *options, const char *name)
{
    return option_text(options, name) != NULL;
}

bool option_count(const options_t *options, const char *name, uint32_t min, uint32_t max,
                  uint32_t *value, GError **error)
{
    const char *text = option_text(options, name);
    if (!text || (wave_parse_count(text, value) && min <= *value && *value <= max))
        return true;
    return FAIL(error, "--%s takes a whole number from %u to %u, not '%s'", name, min, max, text);
}

bool option_number(const options_t *options, const char *name, double min, double max,
                   double *value, GError **error)
{
    const char *text = option_text(options, name);
    if (!text || (wave_parse_number(text, value) && min <= *value && *value <= max))
        return true;
    return FAIL(error, "--%s takes a number from %g to %g, not '%s'", name, min, max, text);
}

bool option_time(const options_t *options, const char *name, wave_time_t min, wave_time_t max,
                 wave_time_t *value, GError **error)
{
    const char *text = option_text(options, name);
    if (!text)
        return true;
    if (!wave_parse_time(text, value))
        return FAIL(error, "--%s takes a time with its unit (ns, us, ms or s), not '%s'", name,
                    text);
    if (*value < min || *value > max) {
        return FAIL(error, "--%s takes a time from %s to %s, not '%s'", name,
                    wave_show_time(min).text, wave_show_time(max).text, text);
    }
    return true;
}

bool option_rate(const options_t *options, const char *name, uint64_t min_hz, uint64_t max_hz,
                 uint64_t *value_hz, GError **error)
{
    const char *text = option_text(options, name);
    if (!text || (wave_parse_rate(text, value_hz) && min_hz <= *value_hz && *value_hz <= max_hz))
        return true;
    return FAIL(error, "--%s takes a rate from %s to %s, such as 20MHz, not '%s'", name,
                wave_show_rate((double)min_hz).text, wave_show_rate((double)max_hz).text, text);
}

bool option_percent(const options_t *options, const char *name, double min, double max,
                    double *value, GError **error)
{
    const char *text = option_text(options, name);
    if (!text)
        return true;
    g_autofree char *number = g_strndup(text, strlen(text) - (g_str_has_suffix(text, "%") ? 1 : 0));
    return (wave_parse_number(number, value) && min <= *value && *value <= max) ||
           FAIL(error, "--%s takes a percentage from %g to %g, not '%s'", name, min, max, text);
}

bool option_choice(const options_t *options, const char *name, size_t *index, GError **error)
{
    const char *text = option_text(options, name);
    if (!text)
        return true;
    option_choices_t *choices = options_find(options, name)->choices;
    for (size_t i = 0; choices(i); i++) {
        if (g_ascii_strcasecmp(text, choices(i)) == 0) {
            *index = i;
            return true;
        }
    }
    const char **names = choices_list(choices);
    fail_unknown(error, name, text, names);
    g_free(names);
    return false;
}
