#include "override.h"

input_t *input_open_overriding(const char *path, const options_t *options,
                               const override_t *overrides, GError **error)
{
    g_autoptr(options_t) own = options_new((const option_group_t *[]){&input_options, NULL});
    for (const option_t *option = input_options.options; option->name; option++) {
        const char *value = option_text(options, option->name);
        for (const override_t *override = overrides; override->name; override++)
            if (g_str_equal(override->name, option->name))
                value = override->value;
        if (value && !options_set(own, option->name, option->value ? value : "on", error))
            return NULL;
    }
    return input_open(&path, 1, own, error);
}
