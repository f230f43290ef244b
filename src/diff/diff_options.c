#include "diff_options.h"

const option_group_t diff_options = {
    "What counts",
    (const option_t[]){
        {"tolerance", 0, "TIME", "Forgive this much in each pulse, beyond the files' resolution"},
        {"pixels-only", 0, NULL, "Ignore timing"},
        {"any-reset", 0, NULL, "Ignore how long the line rests between frames"},
        {"common-frames", 0, NULL, "Compare only as many frames as both files have"},
        {"skew", 0, NULL, "Also compare when each lane starts, against the earliest"},
        {0},
    },
};

bool comparison_rules_read(const options_t *options, const lanes_t *lanes,
                           comparison_rules_t *rules, GError **error)
{
    *rules = (comparison_rules_t){
        .diff = {.pixels_only = option_given(options, "pixels-only"),
                 .any_reset = option_given(options, "any-reset"),
                 .common_frames = option_given(options, "common-frames"),
                 .skew_counts = option_given(options, "skew")},
        .lanes = option_given(options, "chipset") || option_given(options, "order") ? lanes : NULL,
    };
    if (rules->diff.pixels_only && rules->diff.skew_counts)
        return FAIL(error, "--skew compares timing, which --pixels-only ignores; give one of them");
    return option_time(options, "tolerance", 0, 3600 * WAVE_S, &rules->diff.tolerance, error);
}
