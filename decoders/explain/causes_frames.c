/* Causes of frames that have the wrong length. */
#include "inquiry.h"
#include "ws/diagnosis.h"

#include <string.h>

/* A pause at least this long was more likely meant as a reset than caused by an interrupt. */
#define DELIBERATE_PAUSE (40 * WAVE_US)

static bool is_about_times(const ws_finding_t *finding)
{
    ws_counts_t counts = ws_kind_info(finding->kind)->counts;
    return counts == WS_COUNTS_TIMES || counts == WS_COUNTS_EVENTS;
}

bool ws_cause_stray_pulses(const inquiry_t *inquiry)
{
    const ws_lengths_t *lengths = &inquiry->lane->lengths;
    const ws_instance_t *first = &inquiry->finding->first;
    bool is_there = first->time + first->value >= lengths->stray_from &&
                    first->time <= lengths->stray_until + inquiry->lane->shape.median_period;
    if (!lengths->stray ||
        (is_about_times(inquiry->finding) ? !is_there : lengths->stray < lengths->other))
        return false;
    WHY(inquiry, "The frames themselves are whole, but a few stray pulses come between them.");
    FIX(inquiry, "Look for a peripheral that is started or stopped there, the tail of a buffer "
                 "that is sent again, or other traffic on the same pin.");
    return true;
}

bool ws_cause_chained(const inquiry_t *inquiry)
{
    const ws_result_t *lane = inquiry->lane;
    if (!lane->upstream || lane->lengths.whole > lane->lengths.other * (lane->leds != 0))
        return false;
    WHY(inquiry, "This lane is %s less its first %s, so it is a DOUT or a backup line.",
        lane->upstream->name, ws_show_counted(lane->leds_upstream, "LED").text);
    FIX(inquiry, "Probe the strip's input alone, or give this lane its own length of %s in --leds.",
        wave_show_count(lane->usual_leds).text);
    return true;
}

/* Whether the frames could be those of a part whose header or trailer would pass for spare bits. */
static bool may_be_framed_for(const ws_result_t *lane, const ledsim_chipset_t *other)
{
    return other != lane->chipset && lane->uncut_frames && !lane->lengths_vary &&
           ws_lengths_suit(lane, other) && ws_fit(lane, other) != WS_FAIL;
}

/* A header is too long to match by chance, so a trial that passes names the part. */
bool ws_cause_unexpected_header(const inquiry_t *inquiry)
{
    const ws_result_t *lane = inquiry->lane;
    const ledsim_chipset_t *other = NULL;
    for (size_t i = 0; (other = ws_known_chipset(&inquiry->check->settings.rules, i)); i++) {
        ws_change_t change = {.chipset = other};
        if (!other->header || !may_be_framed_for(lane, other) || !ws_change_mends(inquiry, &change))
            continue;
        WHY(inquiry,
            "The driver is set for another part than %s: each frame opens with the header "
            "of %s.",
            lane->chipset->name, other->name);
        FIX(inquiry, "Set the driver to %s.", lane->chipset->name);
        ws_advise(inquiry, "the strip is of that other part", &change);
        return true;
    }
    return false;
}

/* A trailer is nearly all settings, so a match is no more than a hint. */
static void advise_part_with_trailer(const inquiry_t *inquiry)
{
    const ledsim_chipset_t *other = NULL;
    for (size_t i = 0; (other = ws_known_chipset(&inquiry->check->settings.rules, i)); i++) {
        if (other->trailer && may_be_framed_for(inquiry->lane, other) &&
            ws_advise(inquiry, "the frames are meant to end with a trailer",
                      &(ws_change_t){.chipset = other}))
            return;
    }
}

/* Advises the lane's own part with more or fewer whites, or else a part that has that size. */
static void advise_led_size(const inquiry_t *inquiry, unsigned led_bits)
{
    const ws_result_t *lane = inquiry->lane;
    static const char condition[] = "the strip has such LEDs";
    unsigned channels = led_bits / lane->chipset->bits_per_channel;
    ws_change_t change = {0};
    if (led_bits % lane->chipset->bits_per_channel == 0 && channels >= 3 && channels <= 5 &&
        !lane->chipset->header && !lane->chipset->trailer) {
        g_snprintf(change.order, sizeof change.order, "%.*s", (int)channels, "GRBWW");
        if (ws_advise(inquiry, condition, &change))
            return;
    }
    g_autoptr(GPtrArray) parts = ws_other_parts(inquiry);
    for (guint i = 0; i < parts->len; i++) {
        const ledsim_chipset_t *other = parts->pdata[i];
        if (strlen(other->order) * other->bits_per_channel == led_bits &&
            ws_lengths_suit(lane, other) && ws_fit(lane, other) != WS_FAIL &&
            ws_advise(inquiry, condition, &(ws_change_t){.chipset = other}))
            return;
    }
}

bool ws_cause_pixel_size(const inquiry_t *inquiry)
{
    static const char *const shapes[] = {[3] = "RGB",
                                         [4] = "RGBW",
                                         [5] = "RGBWW",
                                         [6] = "16-bit RGB or six channels",
                                         [8] = "16-bit RGBW"};
    const ws_result_t *lane = inquiry->lane;
    unsigned bits = ws_fitting_led_bits(lane);
    if (!bits)
        return false;
    WHY(inquiry, "Every frame fits at %u bits an LED, as for %s, where %u were expected.", bits,
        shapes[bits / 8], lane->led_bits);
    if (bits % lane->led_bits == 0)
        WHY(inquiry, " Sending %u times the LEDs would look the same.", bits / lane->led_bits);
    else if (!ws_finding(lane, WS_PARTIAL_PIXEL))
        WHY(inquiry, " Sending %s would look the same.",
            ws_show_counted(lane->usual_leds, "LED").text);
    if (lane->chipset->header && bits == 24)
        WHY(inquiry, " Padding after the header, which FastLED adds to fill whole RGB LEDs, would "
                     "look the same.");
    FIX(inquiry, "Set the driver to %u channels of %u bits.", lane->channels,
        lane->chipset->bits_per_channel);
    advise_led_size(inquiry, bits);
    advise_part_with_trailer(inquiry);
    return true;
}

static bool are_all_wrong_alike(const ws_lengths_t *lengths)
{
    return lengths->other && !lengths->whole && lengths->other_min_bits == lengths->other_max_bits;
}

bool ws_cause_extra_bits(const inquiry_t *inquiry)
{
    const ws_result_t *lane = inquiry->lane;
    uint64_t bits = lane->lengths.other_min_bits;
    uint64_t leds = lane->leds ? lane->leds : (bits + lane->led_bits / 2) / lane->led_bits;
    int64_t extra = (int64_t)(bits - leds * lane->led_bits);
    if (!are_all_wrong_alike(&lane->lengths) || !extra || ABS(extra) >= lane->led_bits)
        return false;
    WHY(inquiry, "Every frame has %s too %s.", ws_show_counted((uint64_t)ABS(extra), "bit").text,
        extra > 0 ? "many" : "few");
    FIX(inquiry, "%s",
        extra > 0 ? "Look for a loop that runs too far, padding that is not idle, or an edge as "
                    "the peripheral starts or stops."
                  : "Look for a loop that ends early, or a peripheral that is stopped before its "
                    "FIFO is empty.");
    advise_part_with_trailer(inquiry);
    return true;
}

bool ws_cause_split(const inquiry_t *inquiry)
{
    const ws_result_t *lane = inquiry->lane;
    if (!lane->lengths.split)
        return false;
    WHY(inquiry,
        "A pause of %s inside a frame is long enough to latch, so the rest of that frame starts "
        "again at LED 0.",
        wave_show_time(lane->lengths.split_pause).text);
    FIX(inquiry, "Keep the data flowing: send by DMA or from a larger buffer, or shorten the "
                 "interrupt that holds the driver up.");
    return true;
}

static bool pause_ends_frames(const ws_result_t *lane, const ws_finding_t *pause)
{
    const ws_place_t *place = &pause->first.place;
    uint64_t leds = ws_proper_leds(lane);
    /* Where the capture cuts a frame at both ends, only the pauses' spacing shows its LEDs. */
    if (pause->spacing.bits && pause->spacing.bits == lane->pause_every_bits &&
        (ws_finding(lane, WS_NO_LATCH) ||
         pause->spacing.bits == (uint64_t)lane->leds * lane->led_bits))
        return true;
    /* The bits since the head, less a trailer's. Whatever follows the pause is read as LEDs too. */
    int64_t bits = (int64_t)(place->led * lane->led_bits + place->bit + 1) - lane->trailer.bits;
    if (place->region != WS_IN_LED || bits <= 0 || bits % lane->led_bits)
        return false;
    bool is_after_strip = leds && (uint64_t)bits / lane->led_bits % leds == 0;
    /* A cut frame's LEDs do not count from its true start. */
    bool may_be_after_strip = lane->starts_cut && !place->frame && place->led < leds;
    if (lane->lengths.joined)
        return is_after_strip || may_be_after_strip;
    if (lane->leds)
        return is_after_strip;
    /* Frames of one length that latch again and again are the real ones. */
    if (lane->uncut_frames > 2 && !lane->lengths_vary)
        return false;
    bool is_steady = pause->count == 1 || pause->spacing.bits || pause->spacing.same_place;
    return ws_finding(lane, WS_NO_LATCH) || (is_steady && pause->first.value >= DELIBERATE_PAUSE);
}

static bool has_joined_frames(const ws_result_t *lane)
{
    const ws_lengths_t *lengths = &lane->lengths;
    if (lengths->joined)
        return lengths->joined >= lengths->other;
    /* A pause may be too short, or come too often, to have counted as one. */
    uint64_t proper_bits = (uint64_t)lane->leds * lane->led_bits;
    if (!proper_bits || !are_all_wrong_alike(lengths) || lengths->other_min_bits % proper_bits)
        return false;
    for (const ws_finding_t *at = lane->findings; at < lane->findings + lane->finding_count; at++) {
        if (is_about_times(at) && at->kind != WS_RESET && pause_ends_frames(lane, at) &&
            at->count * proper_bits < lane->bits)
            return true;
    }
    return false;
}

bool ws_cause_short_reset(const inquiry_t *inquiry)
{
    const ws_result_t *lane = inquiry->lane;
    const ws_finding_t *finding = inquiry->finding;
    if (finding->kind == WS_RESET) {
        WHY(inquiry, "The driver likely waits as long as the older parts needed.");
    } else if (finding->kind == WS_NO_LATCH ||
               (is_about_times(finding) ? pause_ends_frames(lane, finding)
                                        : has_joined_frames(lane))) {
        WHY(inquiry, "The frames %s with too short a reset.",
            lane->leds ? "follow one another" : "seem to follow one another");
        if (!lane->leds)
            WHY(inquiry, " Gaps between the transfers of one long frame look the same; --leds "
                         "tells them apart.");
    } else {
        return false;
    }
    const ledsim_chipset_t *slowest =
        ws_slowest_to_latch(&inquiry->check->settings.rules, lane->chipset);
    bool is_enough = finding->kind == WS_RESET;
    FIX(inquiry, "Wait at least %u us between frames",
        (is_enough ? slowest : lane->chipset)->reset_min_us);
    if (!is_enough && slowest != lane->chipset)
        FIX(inquiry, ", or %u us to suit every revision", slowest->reset_min_us);
    FIX(inquiry, ".");
    return true;
}

bool ws_cause_late_refill(const inquiry_t *inquiry)
{
    const ws_result_t *lane = inquiry->lane;
    const ws_lengths_t *lengths = &lane->lengths;
    /* Frames that end on an LED and fall short may be partial updates. */
    bool may_be_meant = !ws_finding(lane, WS_PARTIAL_PIXEL) && !lane->leds;
    if (!lengths->other || are_all_wrong_alike(lengths) || may_be_meant)
        return false;
    WHY(inquiry, "Bits are repeated or lost, differently from frame to frame, as when a buffer is "
                 "refilled too late.");
    FIX(inquiry, "Give the peripheral more memory or DMA, raise its interrupt's priority, or keep "
                 "Wi-Fi on the other core.");
    return true;
}

bool ws_cause_led_count(const inquiry_t *inquiry)
{
    const ws_result_t *lane = inquiry->lane;
    if (!lane->leds || !are_all_wrong_alike(&lane->lengths) || !lane->uncut_frames)
        return false;
    WHY(inquiry, "Every frame has the same length, so the firmware and --leds disagree about the "
                 "number of LEDs.");
    FIX(inquiry, "Correct whichever is wrong.");
    return true;
}
