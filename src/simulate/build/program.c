#include "program.h"

#include "cli/terminal.h"
#include "compiler.h"
#include "demand.h"
#include "diagnosis.h"
#include "objects.h"

static const char *const kit_archives[] = {"libledsim_sim.a", "libledsim_wave.a"};
static const char *const kit_link_flags[] = {
#include "kit_link_flags.def"
};

static bool fail_to_build(const recipe_t *recipe, const char *output, GError **error)
{
    g_autofree char *cause = diagnose_build(output, recipe->header_advice);
    if (cause)
        return FAIL(error, "%s", cause);
    g_autofree char *shown = shorten_paths(output);
    print_styled(stderr, STYLE_PLAIN, "%s", shown);
    g_autofree char *first = first_build_error(output);
    return FAIL(error, "the program does not build: %s", first);
}

/* A library's file may lack what is not simulated, so long as the program links without it. */
static bool check_objects(const recipe_t *recipe, const GArray *objects, GError **error)
{
    for (guint i = 0; i < objects->len; i++) {
        const object_t *object = &g_array_index(objects, object_t, i);
        g_autofree char *cause = object->output ? diagnose_build(object->output, NULL) : NULL;
        if (object->output && !(object->unit->is_library && cause))
            return fail_to_build(recipe, object->output, error);
    }
    return true;
}

/* Unless the cache has the file, runs the command with the file's name and then the inputs. If the
 * command fails this gives its output, and no error. */
static char *make_once(cache_t *cache, GPtrArray *command, const GPtrArray *inputs,
                       const GPtrArray *key, char **output, GError **error)
{
    g_autofree char *path = cache_path(cache, key, "");
    if (cache_has(path))
        return g_steal_pointer(&path);
    g_autofree char *scratch = cache_scratch_path(cache, "");
    words_add(command, scratch, NULL);
    words_add_all(command, inputs);
    if (!run_tool(command, output))
        return NULL;
    g_clear_pointer(output, g_free);
    return cache_put(scratch, path, error) ? g_steal_pointer(&path) : NULL;
}

static GPtrArray *list_objects(const GArray *objects, bool of_libraries)
{
    GPtrArray *paths = words_new();
    for (guint i = 0; i < objects->len; i++) {
        const object_t *object = &g_array_index(objects, object_t, i);
        if (object->unit->is_library == of_libraries)
            words_add(paths, object->path, NULL);
    }
    return paths;
}

static bool add_library_archive(GPtrArray *inputs, cache_t *cache, const GArray *objects,
                                char **output, GError **error)
{
    g_autoptr(GPtrArray) members = list_objects(objects, true);
    if (!members->len)
        return true;
    g_autoptr(GPtrArray) command = words_new();
    words_add(command, "ar", "qcs", NULL);
    char *archive = make_once(cache, command, members, members, output, error);
    if (archive)
        g_ptr_array_add(inputs, archive);
    return archive != NULL;
}

/* Whether the word stands in the file, as it would if the file defined it. */
static bool file_mentions(const char *path, const char *word)
{
    g_autofree char *text = NULL;
    return g_file_get_contents(path, &text, NULL, NULL) && strstr(text, word);
}

/* A symbol is most likely missing because the file that defines it did not compile. Gives the
 * compiler's output for that file, or NULL. */
static const char *earlier_failure(const GArray *objects, const char *link_output)
{
    g_autofree char *symbol = missing_symbol(link_output);
    for (guint i = 0; symbol && i < objects->len; i++) {
        const object_t *object = &g_array_index(objects, object_t, i);
        if (object->output && file_mentions(object->unit->path, symbol))
            return object->output;
    }
    return NULL;
}

/* Fails as make_once() does. */
static char *link_objects(const recipe_t *recipe, const GArray *objects, char **output,
                          GError **error)
{
    language_t language = LANGUAGE_C;
    for (guint i = 0; i < objects->len; i++) {
        const object_t *object = &g_array_index(objects, object_t, i);
        language = object->path ? MAX(language, object->unit->language) : language;
    }
    g_autoptr(GPtrArray) command = compiler_command(language, error);
    g_autoptr(GPtrArray) inputs = list_objects(objects, false);
    words_add(inputs, "-Wl,--start-group", NULL);
    if (!command || !add_library_archive(inputs, recipe->cache, objects, output, error))
        return NULL;

    g_autoptr(GPtrArray) archives = words_new();
    words_add_all(archives, recipe->archives);
    for (size_t i = 0; i < G_N_ELEMENTS(kit_archives); i++)
        words_add_printf(archives, "%s/%s", recipe->kit, kit_archives[i]);
    words_add_all(inputs, archives);
    /* At a fixed low address, a crash's addresses need no translating, and most pointers survive
     * the cast to 32 bits that firmware takes for granted. */
    words_add(inputs, "-Wl,--end-group,--gc-sections,--as-needed", "-no-pie", "-pthread", "-lm",
              NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(kit_link_flags); i++)
        words_add(inputs, kit_link_flags[i], NULL);
    words_add_all(inputs, recipe->link_flags);

    g_autoptr(GPtrArray) key = words_new();
    add_tool_identity(key, command);
    words_add_all(key, command);
    words_add_all(key, inputs);
    for (guint i = 0; i < archives->len; i++)
        words_add(key, cache_digest_of(recipe->cache, archives->pdata[i]), NULL);
    words_add(command, "-o", NULL);
    return make_once(recipe->cache, command, inputs, key, output, error);
}

static void note_unused_failures(recipe_t *recipe, const GArray *objects)
{
    g_autoptr(GString) names = g_string_new(NULL);
    g_autofree char *first_cause = NULL;
    unsigned count = 0;
    for (guint i = 0; i < objects->len; i++) {
        const object_t *object = &g_array_index(objects, object_t, i);
        if (!object->output || object->unit->is_on_demand)
            continue;
        g_autofree char *name = g_path_get_basename(object->unit->path);
        g_string_append_printf(names, "%s%s", count++ ? ", " : "", name);
        if (!first_cause)
            first_cause = diagnose_build(object->output, NULL);
    }
    if (count)
        words_add_printf(recipe->notes, "%s %s left out, and the program links without %s. %s.",
                         names->str, count == 1 ? "is" : "are", count == 1 ? "it" : "them",
                         first_cause);
}

char *build_program(recipe_t *recipe, GError **error)
{
    g_autoptr(GArray) objects = objects_new(recipe);
    if (!compile_used(objects, recipe, error) || !check_objects(recipe, objects, error))
        return NULL;
    g_autofree char *output = NULL;
    char *program = link_objects(recipe, objects, &output, error);
    while (output && demand_definers(objects, output)) {
        g_clear_pointer(&output, g_free);
        if (!compile_used(objects, recipe, error))
            return NULL;
        program = link_objects(recipe, objects, &output, error);
    }
    note_unused_failures(recipe, objects);
    if (output && !earlier_failure(objects, output)) {
        /* A library may be called with none of its headers included. */
        g_clear_pointer(&output, g_free);
        if (compile_all(objects, recipe, error))
            program = link_objects(recipe, objects, &output, error);
    }
    if (output) {
        const char *cause = earlier_failure(objects, output);
        fail_to_build(recipe, cause ? cause : output, error);
    }
    return program;
}
