#include "own_files.h"

char *find_own_file(const char *name, const char *title, GError **error)
{
    g_autofree char *command = g_file_read_link("/proc/self/exe", error);
    if (!command)
        return NULL;
    g_autofree char *folder = g_path_get_dirname(command);
    g_autofree char *library_folder = g_canonicalize_filename("../lib/ledsim", folder);
    g_autofree char *built = g_build_filename(folder, name, NULL);
    g_autofree char *installed = g_build_filename(library_folder, name, NULL);
    if (g_file_test(built, G_FILE_TEST_EXISTS))
        return g_steal_pointer(&built);
    if (g_file_test(installed, G_FILE_TEST_EXISTS))
        return g_steal_pointer(&installed);
    g_set_error(error, CALL_ERROR, 0,
                "this needs ledsim's %s, which is neither %s nor %s; install ledsim whole, with "
                "cmake --install",
                title, built, installed);
    return NULL;
}
