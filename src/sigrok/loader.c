#include "loader.h"

#include "cli/own_files.h"

#include <dlfcn.h>

#define MODULE_FILE "ledsim-sigrok.so"

const sigrok_module_t *sigrok_load(GError **error)
{
    static const sigrok_module_t *module;
    if (module)
        return module;
    g_autofree char *path = find_own_file(MODULE_FILE, "sigrok module", error);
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
