#include "cli/command.h"
#include "cli/terminal.h"
#include "input/pixels/spool.h"
#include "report/words.h"
#include "verify/verify_options.h"
#include "view/view.h"

static const option_group_t view_options = {
    "Output",
    (const option_t[]){
        {"view", 0, NULL, "Draw the frames as rows of coloured cells, in place of the CSV"},
        {0},
    },
};

static void start_afresh(void *context)
{
    pixel_spool_t **spool = context;
    g_clear_pointer(spool, pixel_spool_free);
    *spool = pixel_spool_new();
}

static void spool_pixel(void *context, size_t lane, uint64_t frame, uint64_t led G_GNUC_UNUSED,
                        const ws_color_t *color)
{
    pixel_spool_add(*(pixel_spool_t **)context, lane, frame, color);
}

static char *put_index(char *out, uint64_t index)
{
    char *end = out + 1;
    for (uint64_t rest = index / 10; rest; rest /= 10)
        end++;
    for (char *digit = end; digit > out; index /= 10)
        *--digit = (char)('0' + index % 10);
    *end = ',';
    return end + 1;
}

/* printf would take longer than reading and checking the capture. */
static void print_strip(const ws_result_t *lane, guint number, uint64_t frame, pixel_spool_t *spool)
{
    char row[128];
    char *after_lane = put_index(put_index(row, frame), number);
    const spooled_pixel_t *pixel = NULL;
    for (uint64_t led = 0; (pixel = pixel_spool_take(spool, lane->index, frame)); led++) {
        char *end = g_stpcpy(put_index(after_lane, led), ws_show_color(lane, &pixel->color).text);
        *end++ = '\n';
        fwrite(row, 1, (size_t)(end - row), stdout);
    }
}

static void print_pixels(const report_t *report, pixel_spool_t *spool)
{
    uint64_t frames = 0;
    for (guint i = 0; i < report->lanes->len; i++)
        frames = MAX(frames, ((const ws_result_t *)report->lanes->pdata[i])->frames);
    progress_clear();
    puts("frame,lane,led,color");
    for (uint64_t frame = 0; frame < frames && !ferror(stdout); frame++) {
        for (guint i = 0; i < report->lanes->len; i++)
            print_strip(report->lanes->pdata[i], i, frame, spool);
    }
}

/* Standard output is the CSV's alone. */
static void print_notes(const report_t *report)
{
    for (guint i = 0; i < report->notes->len; i++) {
        g_autofree char *note = printable(report->notes->pdata[i]);
        print_styled(stderr, STYLE_FAINT, "note:");
        print_styled(stderr, STYLE_PLAIN, " %s\n", note);
    }
}

/* The status is 0 whatever the timing, but nobody should trust such pixels unawares. */
static void warn_of_doubt(const report_t *report)
{
    g_autofree char *doubtful = ws_doubtful_words(report->check);
    if (doubtful) {
        print_styled(stderr, STYLE_WARNING, "warning:");
        print_styled(stderr, STYLE_PLAIN, " %s\n", doubtful);
    }
    for (guint i = 0; i < report->lanes->len; i++) {
        const ws_result_t *lane = report->lanes->pdata[i];
        if (!lane->too_coarse && lane->verdict != WS_FAIL)
            continue;
        g_autofree char *name = printable(lane->name);
        g_autofree char *reason =
            lane->too_coarse ? g_strdup("is sampled too slowly")
                             : g_strdup_printf("fails (%s)", ws_kind_name(lane->findings[0].kind));
        print_styled(stderr, STYLE_WARNING, "warning:");
        print_styled(stderr, STYLE_PLAIN,
                     " %s %s, so the pixels may be wrong; ledsim verify says more\n", name, reason);
        return;
    }
}

static exit_status_t run(const options_t *options, GError **error)
{
    size_t count = 0;
    const char *const *paths = options_operands(options, &count);
    g_autoptr(verification_t) verification = verification_from_options(options, error);
    input_settings_t settings;
    if (!verification || !input_settings_read(options, &settings, error))
        return STATUS_ERROR;
    g_autoptr(input_t) input = input_open(paths, count, &settings, error);
    if (!input)
        return STATUS_ERROR;
    g_autoptr(pixel_spool_t) spool = NULL;
    ws_listener_t listener = {.begin = start_afresh, .pixel = spool_pixel, .context = &spool};
    g_autoptr(report_t) report = verify_capture(verification, input, &listener, error);
    if (!report || !pixel_spool_check(spool, error))
        return STATUS_ERROR;
    if (option_given(options, "view"))
        view_print(report->lanes, spool);
    else
        print_pixels(report, spool);
    if (!pixel_spool_check(spool, error))
        return STATUS_ERROR;
    if (option_given(options, "strict"))
        report_add_note(report, "--strict has no effect on decode's pixels or exit status; ledsim "
                                "verify --strict judges the timing.");
    print_notes(report);
    warn_of_doubt(report);
    return STATUS_PASS;
}

const command_t decode_command = {
    .name = "decode",
    .rank = 30,
    .summary = "Print the pixels of a capture as CSV, or draw them",
    .operands = "FILE...",
    .examples = "ledsim decode ring.sr > pixels.csv\n"
                "ledsim decode ring.sr --view\n"
                "ledsim decode strip.vcd --chipset sk6812-rgbw --channels D2\n",
    .groups = (const option_group_t *const[]){&lane_options, &chipset_file_options, &input_options,
                                              &expect_options, &rule_options_without_verdict,
                                              &cross_check_options, &view_options, NULL},
    .run = run,
};
