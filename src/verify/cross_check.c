#include "cross_check.h"

#include "cross_check_report.h"
#include "sigrok/loader.h"

/* For a capture with no rate of its own, or one so high that the decoder would take too long. */
#define USUAL_RATE_HZ 40000000u
#define HIGHEST_RATE_HZ 100000000u

/* A sink that gives each lane to both decoders. */
typedef struct {
    wave_sink_t sink;
    const sigrok_module_t *sigrok;
    uint64_t samplerate_hz;
    wave_time_t start;
    size_t lane_count;
    const ws_lane_t *lanes;
    GPtrArray *stock; /* of stock_lane_t */
    wave_sink_t *ours;
} run_t;

static uint64_t choose_rate(const wave_info_t *info)
{
    uint64_t rate_hz = info->samplerate_hz;
    if (!rate_hz && info->resolution)
        rate_hz = (uint64_t)((WAVE_S + info->resolution / 2) / info->resolution);
    return rate_hz && rate_hz <= HIGHEST_RATE_HZ ? rate_hz : USUAL_RATE_HZ;
}

static bool begin(wave_sink_t *sink, const wave_info_t *info, GError **error)
{
    run_t *run = (run_t *)sink;
    run->start = info->start;
    for (const ws_lane_t *lane = run->lanes; lane < run->lanes + run->lane_count; lane++) {
        bool starts_high = lane->channel != WS_NO_CHANNEL &&
                           info->channels[lane->channel].starts_high != lane->chipset->idles_high;
        unsigned led_bits = (unsigned)strlen(lane->order) * lane->chipset->bits_per_channel;
        stock_lane_t *stock =
            stock_lane_new(run->sigrok, run->samplerate_hz, starts_high, led_bits, error);
        if (!stock)
            return false;
        g_ptr_array_add(run->stock, stock);
    }
    return run->ours->begin(run->ours, info, error);
}

static bool write_changes(wave_sink_t *sink, const wave_change_t *changes, size_t count,
                          GError **error)
{
    run_t *run = (run_t *)sink;
    for (size_t lane = 0; lane < run->lane_count; lane++) {
        size_t channel = run->lanes[lane].channel;
        for (const wave_change_t *change = changes; change < changes + count; change++)
            if (change->plane == WAVE_PLANE_LEVEL &&
                change->group == channel / WAVE_GROUP_CHANNELS &&
                change->toggled >> channel % WAVE_GROUP_CHANNELS & 1 &&
                !stock_lane_toggle(run->stock->pdata[lane], change->time - run->start, error))
                return false;
    }
    return run->ours->write(run->ours, changes, count, error);
}

static bool end(wave_sink_t *sink, wave_time_t time, GError **error)
{
    run_t *run = (run_t *)sink;
    for (size_t lane = 0; lane < run->lane_count; lane++)
        if (!stock_lane_end(run->stock->pdata[lane], time - run->start, error))
            return false;
    return run->ours->end(run->ours, time, error);
}

static void hear_bits(void *context, size_t lane, const ws_bit_t *bits, size_t count)
{
    run_t *run = context;
    for (const ws_bit_t *bit = bits; bit < bits + count; bit++)
        stock_lane_ours(run->stock->pdata[lane], bit->start - run->start, bit);
}

static ws_lane_t lane_of(const ws_result_t *result, const wave_info_t *info)
{
    ws_lane_t lane = {WS_NO_CHANNEL, result->chipset, result->order, .leds = result->leds};
    for (size_t i = 0; result->has_channel && i < info->channel_count; i++)
        if (g_str_equal(info->channels[i].name, result->name))
            lane.channel = i;
    return lane;
}

static bool run_both(run_t *run, input_t *input, report_t *report, GError **error)
{
    ws_rules_t rules = {.listener = {.bits = hear_bits, .context = run}};
    g_autoptr(ws_checker_t) checker = ws_checker_new(run->lanes, run->lane_count, &rules);
    run->ours = ws_checker_sink(checker);
    g_autoptr(GError) failure = NULL;
    if (input_pump(input, &run->sink, &failure)) {
        stock_tally_t *tallies = g_new(stock_tally_t, run->lane_count);
        for (size_t lane = 0; lane < run->lane_count; lane++)
            tallies[lane] = stock_lane_tally(run->stock->pdata[lane]);
        report_cross_check(report, tallies, run->samplerate_hz);
        g_free(tallies);
    } else if (failure->domain == SIGROK_ERROR) {
        report_cross_check_failure(report, failure->message);
    } else {
        g_propagate_error(error, g_steal_pointer(&failure));
        return false;
    }
    return true;
}

bool cross_check(input_t *input, report_t *report, GError **error)
{
    const sigrok_module_t *sigrok = sigrok_load(error);
    if (!sigrok)
        return false;
    ws_lane_t *lanes = g_new(ws_lane_t, report->lanes->len);
    for (guint i = 0; i < report->lanes->len; i++)
        lanes[i] = lane_of(report->lanes->pdata[i], input_info(input));
    g_autoptr(GPtrArray) stock = g_ptr_array_new_with_free_func((GDestroyNotify)stock_lane_free);
    run_t run = {.sink = {begin, write_changes, end, NULL},
                 .sigrok = sigrok,
                 .samplerate_hz = choose_rate(input_info(input)),
                 .lane_count = report->lanes->len,
                 .lanes = lanes,
                 .stock = stock};
    bool ok = run_both(&run, input, report, error);
    g_free(lanes);
    return ok;
}
