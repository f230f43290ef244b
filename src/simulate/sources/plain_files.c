/* C and C++ files that are named one by one. */
#include "source_kind.h"

static bool claims(const char *path, bool is_library)
{
    language_t language;
    return !is_library && language_of(path, &language) && !g_file_test(path, G_FILE_TEST_IS_DIR);
}

static bool add(recipe_t *recipe, const source_paths_t *paths, GError **error G_GNUC_UNUSED)
{
    for (guint i = 0; i < paths->sources->len; i++) {
        language_t language;
        language_of(paths->sources->pdata[i], &language);
        recipe_add_unit(recipe, paths->sources->pdata[i], language);
    }
    return true;
}

const source_kind_t plain_files = {.as_source = "a .c or .cpp file", .claims = claims, .add = add};
