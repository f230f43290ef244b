/* An option may depend on one that is declared later. So every value is worked out again from the
 * others, round after round, until none changes. */
#include "kconfig.h"

#include "entries.h"
#include "expression.h"

#include <string.h>

#define MAX_ROUNDS 100

typedef struct {
    recipe_t *recipe;
    GPtrArray *entries;
    GHashTable *given;    /* the options as they were before */
    GHashTable *selected; /* the names of those that another selects */
} solver_t;

static const property_t *property_at(const entry_t *entry, guint index)
{
    return &g_array_index(entry->properties, property_t, index);
}

static const property_t *first_that_holds(const solver_t *solver, const entry_t *entry,
                                          property_kind_t kind)
{
    for (guint i = 0; i < entry->properties->len; i++) {
        const property_t *property = property_at(entry, i);
        if (property->kind == kind && kconfig_holds(solver->recipe, property->condition))
            return property;
    }
    return NULL;
}

static bool is_available(const solver_t *solver, const entry_t *entry)
{
    for (; entry; entry = entry->parent) {
        for (guint i = 0; i < entry->properties->len; i++) {
            const property_t *property = property_at(entry, i);
            if (property->kind == PROPERTY_DEPENDS &&
                !kconfig_holds(solver->recipe, property->condition))
                return false;
        }
    }
    return true;
}

static const entry_t *choice_of(const entry_t *entry)
{
    while (entry && entry->kind != ENTRY_CHOICE)
        entry = entry->parent;
    return entry;
}

/* Ranks a choice's member: higher the later the user turned it on, and 0 if they never did. */
static guint rank_as_given(const solver_t *solver, const entry_t *member)
{
    const char *value = g_hash_table_lookup(solver->given, member->name);
    const GPtrArray *order = solver->recipe->option_order;
    guint rank = value && is_one_of(value, "y 1") ? order->len : 0;
    while (rank && !g_str_equal(order->pdata[rank - 1], member->name))
        rank--;
    return rank;
}

/* Ranks a choice's member: higher the earlier it is among the defaults, and 0 if it is not one. */
static guint rank_as_default(const solver_t *solver, const entry_t *choice, const entry_t *member)
{
    for (guint i = 0; i < choice->properties->len; i++) {
        const property_t *property = property_at(choice, i);
        if (property->kind == PROPERTY_DEFAULT &&
            g_str_equal(property->value, member->name + strlen("CONFIG_")) &&
            kconfig_holds(solver->recipe, property->condition))
            return choice->properties->len - i;
    }
    return 0;
}

static const entry_t *chosen_member(const solver_t *solver, const entry_t *choice)
{
    const entry_t *best = NULL;
    guint best_rank = 0;
    for (guint i = 0; i < solver->entries->len; i++) {
        const entry_t *member = solver->entries->pdata[i];
        if (!member->name || choice_of(member) != choice || !is_available(solver, member))
            continue;
        guint given = rank_as_given(solver, member);
        guint rank =
            given ? choice->properties->len + given : rank_as_default(solver, choice, member);
        if (!best || rank > best_rank) {
            best = member;
            best_rank = rank;
        }
    }
    return best;
}

static char *default_value(const solver_t *solver, const entry_t *entry)
{
    const property_t *property = first_that_holds(solver, entry, PROPERTY_DEFAULT);
    if (!property)
        return NULL;
    if (entry->type == TYPE_BOOL)
        return g_strdup(kconfig_holds(solver->recipe, property->value) ? "y" : "n");
    g_autofree char *text = kconfig_text(solver->recipe, property->value);
    if (entry->type == TYPE_STRING)
        return g_strconcat("\"", text, "\"", NULL);
    /* A name that is left over is one of ESP-IDF's own options, whose value is not known. */
    return entry->type == TYPE_NUMBER && g_ascii_isalpha(*text) ? NULL : g_steal_pointer(&text);
}

/* NULL if this entry gives its option no value. */
static char *value_of(const solver_t *solver, const entry_t *entry)
{
    const char *given = g_hash_table_lookup(solver->given, entry->name);
    const entry_t *choice = choice_of(entry);
    if (choice && entry->type == TYPE_BOOL)
        return g_strdup(chosen_member(solver, choice) == entry ? "y" : "n");
    if (given && words_contain(solver->recipe->defined_options, entry->name))
        return g_strdup(given);
    if (g_hash_table_contains(solver->selected, entry->name))
        return g_strdup("y");
    if (!is_available(solver, entry))
        return NULL;
    bool is_prompted = first_that_holds(solver, entry, PROPERTY_PROMPT) != NULL;
    char *value = given && *given && is_prompted ? g_strdup(given) : default_value(solver, entry);
    return !value && is_prompted && entry->type == TYPE_STRING ? g_strdup("\"\"") : value;
}

static void find_selected(solver_t *solver)
{
    g_hash_table_remove_all(solver->selected);
    for (guint i = 0; i < solver->entries->len; i++) {
        const entry_t *entry = solver->entries->pdata[i];
        bool is_on = entry->name && recipe_option_is_on(solver->recipe, entry->name);
        for (guint k = 0; is_on && k < entry->properties->len; k++) {
            const property_t *property = property_at(entry, k);
            if (property->kind == PROPERTY_SELECT &&
                kconfig_holds(solver->recipe, property->condition))
                g_hash_table_add(solver->selected, g_strconcat("CONFIG_", property->value, NULL));
        }
    }
}

/* Returns whether any value changed. Of several entries for one option, the first with a value
 * counts. An option with no value is empty, and so is not defined. */
static bool solve_round(solver_t *solver)
{
    find_selected(solver);
    g_autoptr(GHashTable) values = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, g_free);
    for (guint i = 0; i < solver->entries->len; i++) {
        const entry_t *entry = solver->entries->pdata[i];
        if (!entry->name || g_hash_table_lookup(values, entry->name))
            continue;
        char *value = value_of(solver, entry);
        if (value && entry->type == TYPE_HEX && g_ascii_strncasecmp(value, "0x", 2) != 0 &&
            !words_contain(solver->recipe->defined_options, entry->name)) {
            g_autofree char *digits = value;
            value = g_strconcat("0x", digits, NULL);
        }
        g_hash_table_insert(values, entry->name, value);
    }
    bool has_changed = false;
    for (guint i = 0; i < solver->entries->len; i++) {
        const entry_t *entry = solver->entries->pdata[i];
        if (!entry->name)
            continue;
        const char *value = g_hash_table_lookup(values, entry->name);
        if (!value)
            value = entry->type == TYPE_BOOL ? "n" : "";
        has_changed |= g_strcmp0(recipe_option(solver->recipe, entry->name), value) != 0;
        g_hash_table_insert(solver->recipe->config, g_strdup(entry->name), g_strdup(value));
    }
    return has_changed;
}

static void copy_option(void *name, void *value, void *table)
{
    g_hash_table_insert(table, g_strdup(name), g_strdup(value));
}

void kconfig_apply(recipe_t *recipe, const GPtrArray *paths)
{
    g_autoptr(GPtrArray) entries = kconfig_read(paths, recipe);
    g_autoptr(GHashTable) given = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    g_autoptr(GHashTable) selected = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_hash_table_foreach(recipe->config, copy_option, given);
    solver_t solver = {recipe, entries, given, selected};
    for (unsigned round = 0; round < MAX_ROUNDS && solve_round(&solver); round++)
        continue;
}
