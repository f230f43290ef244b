#include "workspace.h"

#include <errno.h>
#include <glib/gstdio.h>
#include <string.h>
#include <unistd.h>

#define PLAIN G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "/_.+-"
#define MIRROR "/root"

static bool is_plain(const char *path)
{
    return !path[strspn(path, PLAIN)];
}

bool workspace_open(workspace_t *workspace, cache_t *cache, GError **error)
{
    g_autofree char *scratch = cache_scratch_path(cache, "");
    const char *places[] = {scratch, g_get_tmp_dir(), P_tmpdir};
    g_mkdir(scratch, S_IRWXU);
    for (size_t i = 0; i < G_N_ELEMENTS(places); i++) {
        g_autofree char *folder = g_build_filename(places[i], "ledsim-XXXXXX", NULL);
        if (is_plain(folder) && g_path_is_absolute(folder) && g_mkdtemp(folder)) {
            workspace->folder = g_steal_pointer(&folder);
            return true;
        }
    }
    return FAIL(error, "cannot make a folder for CMake in %s: %s", P_tmpdir, g_strerror(errno));
}

void workspace_clear(workspace_t *workspace)
{
    if (workspace->folder)
        remove_tree(workspace->folder);
    g_clear_pointer(&workspace->folder, g_free);
}

/* Names that differ only in their odd characters stay apart. */
static char *plain_name(const char *name)
{
    if (is_plain(name))
        return g_strdup(name);
    g_autofree char *plain = g_strcanon(g_strdup(name), PLAIN, '_');
    return g_strdup_printf("%s-%x", plain, g_str_hash(name));
}

static void add_link(const char *folder, const char *name, const char *target)
{
    g_autofree char *path = g_build_filename(folder, name, NULL);
    G_GNUC_UNUSED int status = symlink(target, path); /* It may be there already. */
}

/* Makes `mirror` a real folder with a link to each entry of `folder`. */
static void mirror_folder(const char *folder, const char *mirror)
{
    if (g_file_test(mirror, G_FILE_TEST_IS_SYMLINK))
        g_unlink(mirror);
    if (g_mkdir(mirror, S_IRWXU) != 0)
        return;
    g_autoptr(GDir) entries = g_dir_open(folder, 0, NULL);
    for (const char *name; entries && (name = g_dir_read_name(entries));) {
        g_autofree char *target = g_build_filename(folder, name, NULL);
        g_autofree char *plain = plain_name(name);
        add_link(mirror, name, target);
        if (!is_plain(name))
            add_link(mirror, plain, target);
    }
}

/* Every folder above the last odd name is mirrored, since CMake drops "NAME/.." from a path without
 * looking where NAME leads. */
char *workspace_alias(const workspace_t *workspace, const char *folder)
{
    g_autofree char *path = absolute_path(folder);
    if (is_plain(path))
        return g_steal_pointer(&path);
    GString *alias = g_string_new(workspace->folder);
    g_string_append(alias, MIRROR);
    const char *rest = path;
    while (!is_plain(rest)) {
        g_autofree char *parent = g_strndup(path, (size_t)(rest - path) + 1);
        g_autofree char *name = g_strndup(rest + 1, strcspn(rest + 1, "/"));
        g_autofree char *plain = plain_name(name);
        g_autofree char *target = g_strconcat(parent, name, NULL);
        mirror_folder(parent, alias->str);
        add_link(alias->str, plain, target); /* The parent may not be one that can be listed. */
        g_string_append_printf(alias, "/%s", plain);
        rest += 1 + strlen(name);
    }
    return g_string_free(g_string_append(alias, rest), FALSE);
}

char *workspace_real_path(const workspace_t *workspace, const char *path)
{
    g_autofree char *mirror = g_strconcat(workspace->folder, MIRROR, NULL);
    g_autofree char *whole = g_canonicalize_filename(path, NULL);
    if (!g_str_has_prefix(whole, mirror))
        return absolute_path(path);
    /* A name that the real folder lacks is the plain name of one that it has. */
    g_autofree char *real = g_strdup("/");
    g_auto(GStrv) names = g_strsplit(whole + strlen(mirror), "/", -1);
    for (char **name = names; *name; name++) {
        g_autoptr(GDir) entries = NULL;
        g_autofree char *parent = real;
        real = g_build_filename(parent, *name, NULL);
        if (!g_file_test(real, G_FILE_TEST_EXISTS))
            entries = g_dir_open(parent, 0, NULL);
        for (const char *entry; entries && (entry = g_dir_read_name(entries));) {
            g_autofree char *plain = plain_name(entry);
            if (g_str_equal(plain, *name)) {
                g_free(real);
                real = g_build_filename(parent, entry, NULL);
            }
        }
    }
    return g_steal_pointer(&real);
}
