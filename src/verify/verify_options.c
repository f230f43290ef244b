#include "verify_options.h"

const option_group_t expect_options = {
    "Pixels",
    (const option_t[]){
        {"expect", 0, "FILE", "Pixel CSV that the capture must carry"},
        {"every-frame", 0, NULL, "Repeat --expect's frames over the whole capture"},
        {0},
    },
};

const option_group_t cross_check_options = {
    "Second opinion",
    (const option_t[]){
        {"cross-check", 0, NULL, "Also run sigrok's stock decoder, and say where it differs"},
        {0},
    },
};

verification_t *verification_from_options(const options_t *options, GError **error)
{
    g_autoptr(lanes_t) lanes = lanes_from_options(options, error);
    if (!lanes)
        return NULL;
    verify_settings_t settings = {
        .rules = lanes_rules(lanes),
        .expect_path = option_text(options, "expect"),
        .every_frame = option_given(options, "every-frame"),
        .cross_check = option_given(options, "cross-check"),
    };
    if (settings.every_frame && !settings.expect_path) {
        g_set_error_literal(error, CALL_ERROR, 0, "--every-frame needs --expect");
        return NULL;
    }
    if (!report_read_rules(options, &settings.rules, error))
        return NULL;
    return verification_new(g_steal_pointer(&lanes), &settings, error);
}
