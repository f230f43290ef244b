/* A general deflater hashes every byte to find its matches. In logic samples, a match is either the
 * rest of a run, or lines up the run's end with an earlier end of a run. So this one keeps LZ77's
 * hash chains for those ends alone. */
#include "io/zip/run_deflater.h"

#include "io/word.h"
#include "io/zip/deflate_block.h"

#include <string.h>

#define HASH_BITS 14
#define MOST_TRIES 8
/* A distant match takes more bits than a repeat of the last sample, and must be so much longer. */
#define LEAST_GAIN 2u

struct wave_run_deflater {
    uint32_t latest[1u << HASH_BITS];
    GArray *earlier; /* of uint32_t: for each run, the last that began in a like way, or 0 */
    GArray *tokens;
};

wave_run_deflater_t *wave_run_deflater_new(void)
{
    wave_run_deflater_t *deflater = g_new(wave_run_deflater_t, 1);
    deflater->earlier = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    deflater->tokens = g_array_new(FALSE, FALSE, sizeof(deflate_token_t));
    return deflater;
}

void wave_run_deflater_free(wave_run_deflater_t *deflater)
{
    g_array_unref(deflater->earlier);
    g_array_unref(deflater->tokens);
    g_free(deflater);
}

/* Runs begin alike if they have the same sample and length, and follow the same sample. */
static const uint32_t *link_runs(wave_run_deflater_t *deflater, const wave_runs_t *runs)
{
    const uint64_t odd = UINT64_C(0x9e3779b97f4a7c15);
    const uint64_t mask = (UINT64_C(1) << 8 * runs->unit_size) - 1;
    const uint8_t *bytes = runs->content.data;
    const uint32_t *starts = runs->starts;
    memset(deflater->latest, 0, sizeof deflater->latest);
    g_array_set_size(deflater->earlier, (guint)runs->count + 1);
    uint32_t *earlier = (void *)deflater->earlier->data;
    uint64_t before = wave_load_word(bytes) & mask;
    earlier[0] = earlier[runs->count] = 0;
    for (uint32_t run = 1; run < runs->count; run++) {
        uint64_t sample = wave_load_word(bytes + starts[run]) & mask;
        uint64_t hash = ((before * odd + sample) * odd + starts[run + 1] - starts[run]) * odd;
        uint32_t *latest = &deflater->latest[hash >> (64 - HASH_BITS)];
        earlier[run] = *latest;
        *latest = run;
        before = sample;
    }
    return earlier;
}

static inline size_t match_length(const uint8_t *here, size_t distance, size_t most)
{
    for (size_t length = 0; length < most; length += sizeof(uint64_t)) {
        uint64_t unlike = wave_load_word(here + length) ^ wave_load_word(here + length - distance);
        if (unlike)
            return MIN(length + (size_t)__builtin_ctzll(unlike) / 8, most);
    }
    return most;
}

/* The longest match at `at`, which lies in the run before `next`. It may be too short to use. */
static inline deflate_token_t find_match(const wave_runs_t *runs, const uint32_t *earlier,
                                         size_t at, size_t next)
{
    const uint8_t *here = runs->content.data + at;
    const uint32_t *starts = runs->starts;
    size_t most = MIN(runs->content.size - at, DEFLATE_MAX_MATCH);
    size_t rest = MIN(starts[next] - at, most);
    deflate_token_t best = {0};
    if (at >= starts[next - 1] + runs->unit_size)
        best = (deflate_token_t){(uint16_t)rest, (uint16_t)runs->unit_size};
    size_t to_beat = MAX(best.value + LEAST_GAIN, DEFLATE_MIN_MATCH);
    size_t like = earlier[next];
    for (unsigned tries = 0; like && to_beat < most && tries < MOST_TRIES; tries++) {
        size_t distance = starts[next] - starts[like];
        if (distance > MIN(at, DEFLATE_WINDOW))
            break;
        like = earlier[like];
        if (here[to_beat] != (here - distance)[to_beat])
            continue;
        size_t length = match_length(here, distance, most);
        if (length > to_beat) {
            best = (deflate_token_t){(uint16_t)length, (uint16_t)distance};
            to_beat = length;
        }
    }
    return best;
}

void wave_deflate_runs(wave_run_deflater_t *deflater, const wave_runs_t *runs, GByteArray *packed)
{
    const uint32_t *earlier = link_runs(deflater, runs);
    g_array_set_size(deflater->tokens, (guint)runs->content.size);
    deflate_token_t *tokens = (void *)deflater->tokens->data;
    size_t count = 0;
    for (size_t at = 0, next = 1; at < runs->content.size;) {
        while (runs->starts[next] <= at)
            next++;
        deflate_token_t match = find_match(runs, earlier, at, next);
        if (match.value >= DEFLATE_MIN_MATCH) {
            tokens[count++] = match;
            at += match.value;
        } else {
            tokens[count++] = (deflate_token_t){.value = runs->content.data[at++]};
        }
    }
    deflate_write_block(tokens, count, packed);
}
