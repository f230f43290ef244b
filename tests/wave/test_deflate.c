/* What ledsim deflates, zlib inflates to the same bytes. */
#include "io/zip/deflate_block.h"
#include "io/zip/run_deflater.h"
#include "testing.h"

#include <string.h>
#include <zlib.h>

static void assert_inflates_to(const GByteArray *packed, const uint8_t *content, size_t size)
{
    g_autofree uint8_t *inflated = g_malloc(size + 1);
    z_stream stream = {.next_in = packed->data,
                       .avail_in = packed->len,
                       .next_out = inflated,
                       .avail_out = (uInt)size + 1};
    assert_int_equal(inflateInit2(&stream, -MAX_WBITS), Z_OK);
    assert_int_equal(inflate(&stream, Z_FINISH), Z_STREAM_END);
    assert_int_equal(stream.avail_in, 0);
    assert_int_equal(stream.total_out, size);
    assert_memory_equal(inflated, content, size);
    inflateEnd(&stream);
}

static void assert_tokens_survive(const GArray *tokens)
{
    const deflate_token_t *first = (const void *)tokens->data;
    g_autoptr(GByteArray) content = g_byte_array_new();
    for (const deflate_token_t *token = first; token < first + tokens->len; token++) {
        for (unsigned i = 0; i < (token->distance ? token->value : 1u); i++) {
            uint8_t byte = token->distance ? content->data[content->len - token->distance]
                                           : (uint8_t)token->value;
            g_byte_array_append(content, &byte, 1);
        }
    }
    g_autoptr(GByteArray) packed = g_byte_array_new();
    deflate_write_block(first, tokens->len, packed);
    assert_inflates_to(packed, content->data, content->len);
}

static void add_token(GArray *tokens, unsigned value, unsigned distance)
{
    deflate_token_t token = {(uint16_t)value, (uint16_t)distance};
    g_array_append_val(tokens, token);
}

TEST(every_length_and_distance)
{
    uint64_t seed = 1;
    g_autoptr(GArray) tokens = g_array_new(FALSE, FALSE, sizeof(deflate_token_t));
    for (unsigned i = 0; i < DEFLATE_WINDOW; i++)
        add_token(tokens, random_between(&seed, 0, 255), 0);
    for (unsigned length = DEFLATE_MIN_MATCH; length <= DEFLATE_MAX_MATCH; length++)
        add_token(tokens, length, DEFLATE_WINDOW);
    for (unsigned distance = 1; distance <= DEFLATE_WINDOW; distance++)
        add_token(tokens, DEFLATE_MIN_MATCH, distance);
    assert_tokens_survive(tokens);
}

/* Counts that double make the deepest tree. */
TEST(codes_stay_within_their_longest_word)
{
    g_autoptr(GArray) tokens = g_array_new(FALSE, FALSE, sizeof(deflate_token_t));
    for (unsigned byte = 0; byte < 18; byte++) {
        for (unsigned i = 0; i < 1u << byte; i++)
            add_token(tokens, byte, 0);
        assert_tokens_survive(tokens);
    }
}

/* Returns the share of its size that the content is packed to. */
static double pack_random_runs(wave_run_deflater_t *deflater, uint64_t *seed, size_t unit_size,
                               uint32_t choices, uint32_t shortest, uint32_t longest, size_t count)
{
    g_autoptr(GByteArray) content = g_byte_array_new();
    g_autofree uint32_t *starts = g_new0(uint32_t, count + 1);
    for (size_t run = 0; run < count; run++) {
        uint32_t sample = random_between(seed, 0, choices - 1) * 0x9e3779b1;
        for (uint32_t left = random_between(seed, shortest, longest); left > 0; left--)
            g_byte_array_append(content, (const uint8_t *)&sample, (guint)unit_size);
        starts[run + 1] = content->len;
    }
    size_t size = content->len;
    g_autofree uint8_t *padded = memcpy(g_malloc0(size + WAVE_RUNS_SLACK), content->data, size);
    g_autoptr(GByteArray) packed = g_byte_array_new();
    wave_deflate_runs(deflater, &(wave_runs_t){{padded, size}, unit_size, starts, count}, packed);
    assert_inflates_to(packed, padded, size);
    return (double)packed->len / (double)size;
}

TEST(runs_of_any_shape)
{
    uint64_t seed = 2;
    wave_run_deflater_t *deflater = wave_run_deflater_new();
    for (unsigned round = 0; round < 200; round++) {
        uint32_t longest = 1u << random_between(&seed, 0, 10);
        pack_random_runs(deflater, &seed, 1 + round % WAVE_RUNS_MAX_UNIT_SIZE,
                         1u << random_between(&seed, 0, 9), 1, longest,
                         random_between(&seed, 1, round % 3 ? 40000 / longest : 4));
    }
    /* Matches that span runs are found: a run by itself takes more than a bit. */
    assert_true(pack_random_runs(deflater, &seed, 2, 1, 10, 10, 20000) < 0.125 / 20);
    wave_run_deflater_free(deflater);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_length_and_distance),
        cmocka_unit_test(codes_stay_within_their_longest_word),
        cmocka_unit_test(runs_of_any_shape),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
