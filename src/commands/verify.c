#include "cli/command.h"
#include "cli/failure.h"
#include "verify/batch.h"
#include "verify/verify_options.h"

static exit_status_t verify_one(verification_t *verification, const input_settings_t *settings,
                                const options_t *options, GError **error)
{
    size_t count = 0;
    const char *const *paths = options_operands(options, &count);
    g_autoptr(input_t) input = input_open(paths, count, settings, error);
    if (!input)
        return STATUS_ERROR;
    g_autoptr(report_t) report = verify_capture(verification, input, NULL, error);
    if (!report)
        return STATUS_ERROR;
    return report_emit(report, options, error);
}

static exit_status_t run(const options_t *options, GError **error)
{
    g_autoptr(verification_t) verification = verification_from_options(options, error);
    input_settings_t settings;
    if (!verification || !input_settings_read(options, &settings, error))
        return STATUS_ERROR;
    g_autoptr(GPtrArray) captures = batch_captures(options_operands(options, NULL));
    if (captures->len <= 1)
        return verify_one(verification, &settings, options, error);
    if (option_given(options, "html")) {
        g_set_error(error, CALL_ERROR, 0,
                    "--html shows one capture, and %u were named; give them one at a time, or use "
                    "--junit",
                    captures->len);
        return STATUS_ERROR;
    }
    batch_output_t output = {option_given(options, "json"), option_text(options, "junit")};
    return batch_verify(verification, captures, &settings, output, error);
}

const command_t verify_command = {
    .name = "verify",
    .rank = 20,
    .summary = "Check each lane of a capture against its datasheet",
    .operands = "FILE...",
    .examples = "ledsim verify ring.sr --chipset ws2812 --leds 24\n"
                "ledsim verify bus.vcd --channels D0-D7 --expect pixels.csv --json\n"
                "ledsim verify captures/*.sr --lanes 1 --junit results.xml\n",
    .groups = (const option_group_t *const[]){&lane_options, &chipset_file_options, &input_options,
                                              &expect_options, &rule_options, &report_options,
                                              &html_options, &cross_check_options, NULL},
    .run = run,
};
