#include "loader.h"

#include "cli/failure.h"

#include <dlfcn.h>

#define MODULE_FILE "ledsim-sigrok.so"

/* It lies beside the command in a build tree, and in PREFIX/lib/ledsim once installed. */
static char *find_module(GError **error)
{
    g_autofree char *command = g_file_read_link("/proc/self/exe", error);
    if (!command)
        return NULL;
    g_autofree char *folder = g_path_get_dirname(command);
    g_autofree char *built = g_canonicalize_filename(MODULE_FILE, folder);
    g_autofree char *installed = g_canonicalize_filename("../lib/ledsim/" MODULE_FILE, folder);
    if (g_file_test(built, G_FILE_TEST_EXISTS))
        return g_steal_pointer(&built);
    if (g_file_test(installed, G_FILE_TEST_EXISTS))
        return g_steal_pointer(&installed);
    g_set_error(error, CALL_ERROR, 0,
                "this needs ledsim's sigrok module, which is neither %s nor %s; install ledsim "
                "whole, with cmake --install",
                built, installed);
    return NULL;
}

const sigrok_module_t *sigrok_load(GError **error)
{
    static const sigrok_module_t *module;
    if (module)
        return module;
    g_autofree char *path = find_module(error);
    if (!path)
        return NULL;
    /* Global, since Python's own modules look for its symbols there. */
    void *library = dlopen(path, RTLD_NOW | RTLD_GLOBAL);
    if (!library) {
        g_set_error(error, CALL_ERROR, 0, "cannot load ledsim's sigrok module: %s", dlerror());
        return NULL;
    }
    module = dlsym(library, G_STRINGIFY(SIGROK_MODULE_SYMBOL));
    if (!module)
        g_set_error(error, CALL_ERROR, 0, "%s belongs to another version of ledsim", path);
    return module;
}
