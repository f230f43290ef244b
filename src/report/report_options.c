#include "report_options.h"

#include "cli/named_files.h"
#include "formats.h"
#include "report/output/json_out.h"

#define MAX_GAP_HELP "A pause this long inside a frame is an error (default 20us)"

const option_group_t rule_options = {
    "Rules",
    (const option_t[]){
        {"max-gap", 0, "TIME", MAX_GAP_HELP},
        {"strict", 0, NULL, "Treat warnings as errors"},
        {0},
    },
};

const option_group_t rule_options_without_verdict = {
    "Rules",
    (const option_t[]){
        {"max-gap", 0, "TIME", MAX_GAP_HELP},
        {"strict", 0, NULL, "Has no effect on the pixels or the exit status; verify judges"},
        {0},
    },
};

const option_group_t report_options = {
    "Output",
    (const option_t[]){
        {"json", 0, NULL, "Print JSON in place of the text"},
        {"junit", 0, "FILE", "Also write JUnit XML, for CI"},
        {0},
    },
};

const option_group_t html_options = {
    "Output",
    (const option_t[]){
        {"html", 0, "FILE", "Also write the report as one web page"},
        {0},
    },
};

bool report_read_rules(const options_t *options, ws_rules_t *rules, GError **error)
{
    rules->strict = option_given(options, "strict");
    rules->keeps_detail = option_given(options, "html");
    return option_time(options, "max-gap", WAVE_US, WAVE_S, &rules->max_gap, error);
}

exit_status_t report_emit(const report_t *report, const options_t *options, GError **error)
{
    const char *junit_path = option_text(options, "junit");
    const char *html_path = option_text(options, "html");
    if ((junit_path && !report_write_junit(report, junit_path, error)) ||
        (html_path && !report_write_html(report, html_path, error)))
        return STATUS_ERROR;
    keep_text_out_of_files(options);
    if (option_given(options, "json"))
        json_print(report_to_json(report));
    else
        report_print_text(report);
    return verdict_status(report_verdict(report));
}
