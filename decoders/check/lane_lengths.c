/* Compares the lengths of a lane's frames with one another.
 *
 * The usual length is known only after many frames, so frames wait in a log, and are judged when
 * that is full or the capture ends. */
#include "lane.h"

/* Frames of any further length share one tally, and are never the usual ones. */
#define MAX_LENGTHS 256
#define LOG_FRAMES 512
/* The latest frames stay in the log, since their neighbours are still to come. */
#define LOG_OVERLAP 32

static uint64_t leds_of(const lane_t *lane, const tally_t *length)
{
    return length->finding.first.bits / lane->result.led_bits;
}

tally_t *ws_tally_of_length(lane_t *lane, uint64_t leds)
{
    GArray *lengths = lane->lengths;
    for (guint i = 0; i < lengths->len; i++) {
        if (leds_of(lane, &g_array_index(lengths, tally_t, i)) == leds)
            return &g_array_index(lengths, tally_t, i);
    }
    if (lengths->len <= MAX_LENGTHS)
        g_array_set_size(lengths, lengths->len + 1);
    return &g_array_index(lengths, tally_t, lengths->len - 1);
}

/* Faults shorten frames far more often than they lengthen them, so the longer wins a tie. Stray
 * pulses may outnumber the frames, and never win. */
static const tally_t *usual_length(const lane_t *lane)
{
    const tally_t *usual = NULL;
    uint64_t most = 0;
    for (guint i = 0; i < MIN(lane->lengths->len, MAX_LENGTHS); i++) {
        const tally_t *length = &g_array_index(lane->lengths, tally_t, i);
        uint64_t count = leds_of(lane, length) ? length->finding.count : 0;
        if (!usual || count > most ||
            (count == most && leds_of(lane, length) > leds_of(lane, usual))) {
            usual = length;
            most = count;
        }
    }
    return usual;
}

/* The most LEDs that two frames or more have had; 0 if no number has come twice. */
static uint64_t longest_repeated(const lane_t *lane)
{
    uint64_t leds = 0;
    for (guint i = 0; i < MIN(lane->lengths->len, MAX_LENGTHS); i++) {
        const tally_t *length = &g_array_index(lane->lengths, tally_t, i);
        if (length->finding.count > 1)
            leds = MAX(leds, leds_of(lane, length));
    }
    return leds;
}

static uint64_t bits_of_frame(const lane_t *lane, uint64_t leds)
{
    return ws_framing_bits(lane->result.chipset) + leds * lane->result.led_bits;
}

static uint64_t data_bits_of(const lane_t *lane, uint64_t frame_bits)
{
    const ws_result_t *result = &lane->result;
    uint64_t bits = frame_bits - MIN(frame_bits, result->head.bits);
    return bits - ws_trailer_bits_among(bits, result->led_bits, result->trailer.bits);
}

static logged_frame_t *logged(const lane_t *lane, guint index)
{
    return &g_array_index(lane->log, logged_frame_t, index);
}

static bool has_length(const lane_t *lane, guint index, uint64_t bits)
{
    return index < lane->log->len && logged(lane, index)->bits == bits;
}

/* From the last bit of a frame to the first of the next, which must be in the log. */
static wave_time_t pause_after(const lane_t *lane, guint index)
{
    return logged(lane, index + 1)->start - logged(lane, index)->last_bit;
}

/* The median pause beside the log's frames of that length; 0 if there is none. */
static wave_time_t usual_pause(const lane_t *lane, uint64_t bits)
{
    g_autoptr(GArray) pauses = g_array_new(FALSE, FALSE, sizeof(wave_time_t));
    for (guint i = 0; i + 1 < lane->log->len; i++) {
        if (has_length(lane, i, bits) || has_length(lane, i + 1, bits))
            g_array_append_vals(pauses, &(wave_time_t){pause_after(lane, i)}, 1);
    }
    g_array_sort(pauses, compare_times);
    return pauses->len ? g_array_index(pauses, wave_time_t, pauses->len / 2) : 0;
}

/* How many frames from `first` on are the pieces of one of `bits`; 0 if they are not. */
static guint count_pieces(const lane_t *lane, guint first, uint64_t bits, wave_time_t longest_pause)
{
    uint64_t sum = 0;
    guint end = first;
    while (end < lane->log->len && sum < bits && !logged(lane, end)->is_cut &&
           !logged(lane, end)->is_piece &&
           (end == first || pause_after(lane, end - 1) < longest_pause))
        sum += logged(lane, end++)->bits;
    return sum == bits && end - first > 1 ? end - first : 0;
}

static void record_piece(lane_t *lane, const logged_frame_t *piece, uint64_t whole_bits)
{
    ws_instance_t instance = {.place = piece->last_place,
                              .time = piece->last_bit,
                              .bits = data_bits_of(lane, piece->bits)};
    ws_tally_add(ws_tally_of(lane, WS_FRAME_LENGTH), &instance, piece->bits - 1,
                 (int64_t)(whole_bits - piece->bits), NULL);
}

/* A driver may update just the start of a strip, and two such frames may add up to a whole one by
 * chance. But it sends them at its usual pace, so a short pause tells a split from them. With a
 * given length both are errors, and only frames that are all alike need telling apart. */
static wave_time_t longest_split_pause(const lane_t *lane, uint64_t bits)
{
    if (!lane->result.leds)
        return usual_pause(lane, bits) / 2;
    if (lane->lengths->len > 1 || lane->log->len < 3)
        return INT64_MAX;
    return MAX(pause_after(lane, 0), pause_after(lane, 1)) / 4 * 3;
}

static void find_splits(lane_t *lane, uint64_t leds)
{
    ws_lengths_t *lengths = &lane->result.lengths;
    uint64_t bits = bits_of_frame(lane, leds);
    wave_time_t longest_pause = longest_split_pause(lane, bits);
    for (guint first = 0; leds && first < lane->log->len; first++) {
        guint count = count_pieces(lane, first, bits, longest_pause);
        if (count && !lengths->split_pause) {
            lengths->split_pause = pause_after(lane, first);
            lane->split_leds = leds;
        }
        for (guint i = first; i < first + count; i++) {
            logged(lane, i)->is_piece = true;
            if (!lane->result.leds)
                record_piece(lane, logged(lane, i), bits);
        }
    }
}

/* Stray pulses make a tiny frame of their own, or follow a whole frame after too short a pause. */
static bool find_stray(const lane_t *lane, guint index, uint64_t proper_bits, wave_time_t *from)
{
    const logged_frame_t *frame = logged(lane, index);
    uint64_t few = MIN(MAX(lane->result.led_bits, proper_bits / 8), proper_bits / 2 - 1);
    if (frame->last_pause_place == proper_bits) {
        *from = frame->last_pause_time;
        return frame->bits - proper_bits <= few;
    }
    *from = index ? logged(lane, index - 1)->last_bit + 1 : frame->start;
    bool follows_frame =
        index && (has_length(lane, index - 1, proper_bits) || logged(lane, index - 1)->bits <= few);
    return !frame->is_cut && frame->bits <= few &&
           (follows_frame || has_length(lane, index + 1, proper_bits));
}

static bool is_joined(const logged_frame_t *frame, uint64_t proper_bits, bool some_are_whole)
{
    if (frame->bits <= proper_bits)
        return false;
    uint64_t after_pause = frame->bits - frame->last_pause_place;
    if (frame->is_cut)
        return frame->bits >= 2 * proper_bits || frame->pause_step == proper_bits ||
               (frame->last_pause_place && after_pause <= proper_bits &&
                frame->last_pause_place <= proper_bits);
    return frame->bits % proper_bits == 0 &&
           (some_are_whole || after_pause == proper_bits || frame->pause_step == proper_bits);
}

static void add_other(const lane_t *lane, ws_lengths_t *lengths, uint64_t frame_bits)
{
    uint64_t bits = frame_bits - MIN(frame_bits, ws_framing_bits(lane->result.chipset));
    lengths->other_min_bits = lengths->other++ ? MIN(lengths->other_min_bits, bits) : bits;
    lengths->other_max_bits = MAX(lengths->other_max_bits, bits);
}

static void classify(lane_t *lane, guint count, uint64_t leds)
{
    ws_lengths_t *lengths = &lane->result.lengths;
    uint64_t proper_bits = bits_of_frame(lane, MAX(leds, 1));
    bool some_are_whole = lengths->whole;
    for (guint i = 0; i < lane->log->len; i++)
        some_are_whole |= has_length(lane, i, proper_bits);
    for (guint i = 0; i < count; i++) {
        const logged_frame_t *frame = logged(lane, i);
        wave_time_t stray_from = 0;
        if (frame->bits == proper_bits) {
            lengths->whole++;
        } else if (frame->is_piece) {
            lengths->split++;
        } else if (frame->is_cut && (!leds || frame->bits < proper_bits)) {
            continue;
        } else if (find_stray(lane, i, proper_bits, &stray_from) &&
                   (some_are_whole || frame->bits > proper_bits)) {
            if (!lengths->stray++) {
                lengths->stray_from = stray_from;
                lengths->stray_until = frame->last_bit;
            }
        } else if (is_joined(frame, proper_bits, some_are_whole)) {
            lengths->joined++;
        } else {
            add_other(lane, lengths, frame->bits);
        }
    }
}

/* Judges the log, and drops all but its last `kept` frames. */
static void judge_log(lane_t *lane, guint kept)
{
    const tally_t *usual = usual_length(lane);
    uint64_t leds = lane->result.leds;
    if (leds) {
        find_splits(lane, leds);
    } else if (usual) {
        leds = leds_of(lane, usual);
        if (usual->finding.count > 1)
            find_splits(lane, leds);
        /* Where frames often split at one place, a piece is the commonest length. */
        if (longest_repeated(lane) > leds)
            find_splits(lane, longest_repeated(lane));
    }
    classify(lane, lane->log->len - kept, MAX(leds, lane->split_leds));
    g_array_remove_range(lane->log, 0, lane->log->len - kept);
}

void ws_lengths_add(lane_t *lane, const logged_frame_t *frame)
{
    g_array_append_vals(lane->log, frame, 1);
    if (lane->log->len == LOG_FRAMES)
        judge_log(lane, LOG_OVERLAP);
}

/* Tallies the frames of any length but the usual one. */
static tally_t unusual_lengths(const lane_t *lane, uint64_t usual_leds)
{
    tally_t merged = {.places_differ = true, .bits_differ = true, .bits_of_byte_differ = true};
    /* The lengths are in the order in which they first came. */
    for (guint i = 0; i < lane->lengths->len; i++) {
        const tally_t *length = &g_array_index(lane->lengths, tally_t, i);
        int64_t excess = ABS((int64_t)(leds_of(lane, length) - usual_leds));
        if (!excess)
            continue;
        if (!merged.finding.count)
            merged.finding.first = length->finding.first;
        if (excess > merged.worst_excess)
            merged.finding.worst = length->finding.first;
        merged.worst_excess = MAX(merged.worst_excess, excess);
        merged.finding.count += length->finding.count;
    }
    merged.finding.frames = merged.finding.count;
    return merged;
}

void ws_lengths_end(lane_t *lane)
{
    judge_log(lane, 0);
    const tally_t *usual = usual_length(lane);
    if (!usual)
        return;
    ws_result_t *result = &lane->result;
    result->usual_leds = MAX(leds_of(lane, usual), result->leds ? 0 : lane->split_leds);
    result->lengths_vary = lane->lengths->len > 1;
    if (!result->leds)
        *ws_mild_tally(lane, WS_FRAME_LENGTH) = unusual_lengths(lane, result->usual_leds);
}
