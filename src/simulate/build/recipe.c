#include "recipe.h"

#include "cli/own_files.h"

#define WORD_LISTS(recipe)                                                                         \
    {                                                                                              \
        &(recipe)->option_order, &(recipe)->defined_options, &(recipe)->kconfig_files,             \
            &(recipe)->includes, &(recipe)->flags, &(recipe)->library_includes,                    \
            &(recipe)->library_flags, &(recipe)->archives, &(recipe)->link_flags, &(recipe)->notes \
    }

static void unit_free(void *data)
{
    unit_t *unit = data;
    g_free(unit->path);
    g_free(unit->library_folder);
    g_ptr_array_unref(unit->includes);
    g_ptr_array_unref(unit->flags);
    g_free(unit);
}

recipe_t *recipe_new(GError **error)
{
    g_autofree char *kit = find_own_file("simulate-kit", "headers and libraries", error);
    cache_t *cache = kit ? cache_open(error) : NULL;
    if (!cache)
        return NULL;
    recipe_t *recipe = g_new(recipe_t, 1);
    *recipe = (recipe_t){
        .kit = g_steal_pointer(&kit),
        .cache = cache,
        .config = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free),
        .units = g_ptr_array_new_with_free_func(unit_free),
    };
    GPtrArray **lists[] = WORD_LISTS(recipe);
    for (size_t i = 0; i < G_N_ELEMENTS(lists); i++)
        *lists[i] = words_new();
    return recipe;
}

void recipe_free(recipe_t *recipe)
{
    if (!recipe)
        return;
    GPtrArray **lists[] = WORD_LISTS(recipe);
    for (size_t i = 0; i < G_N_ELEMENTS(lists); i++)
        g_ptr_array_unref(*lists[i]);
    g_ptr_array_unref(recipe->units);
    g_free(recipe->header_advice);
    g_free(recipe->chip_headers);
    g_hash_table_unref(recipe->config);
    cache_free(recipe->cache);
    g_free(recipe->kit);
    g_free(recipe);
}

bool language_of(const char *path, language_t *language)
{
    *language = g_str_has_suffix(path, ".c") ? LANGUAGE_C : LANGUAGE_CPP;
    return has_ending(path, ".c .cpp .cc .cxx .c++");
}

unit_t *recipe_add_unit(recipe_t *recipe, const char *path, language_t language)
{
    unit_t *unit = g_new(unit_t, 1);
    *unit = (unit_t){absolute_path(path), language, .includes = words_new(), .flags = words_new()};
    g_ptr_array_add(recipe->units, unit);
    return unit;
}

const char *recipe_option(const recipe_t *recipe, const char *name)
{
    return g_hash_table_lookup(recipe->config, name);
}

bool recipe_option_is_on(const recipe_t *recipe, const char *name)
{
    return g_strcmp0(recipe_option(recipe, name), "y") == 0;
}

void recipe_set_option(recipe_t *recipe, const char *name, const char *value)
{
    g_hash_table_insert(recipe->config, g_strdup(name), g_strdup(value));
    words_add(recipe->option_order, name, NULL);
}

void recipe_default_option(recipe_t *recipe, const char *name, const char *value)
{
    if (!recipe_option(recipe, name))
        recipe_set_option(recipe, name, value);
}

char *absolute_path(const char *path)
{
    char *real = strstr(path, "..") ? realpath(path, NULL) : NULL;
    return real ? real : g_canonicalize_filename(path, NULL);
}

bool is_inside(const char *path, const char *folder)
{
    return g_str_has_prefix(path, folder) && (!path[strlen(folder)] || path[strlen(folder)] == '/');
}
