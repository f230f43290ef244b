/* Each row is compared with the one before, eight bytes at a time, by exclusive or. '0' and '1'
 * differ only in their lowest bit, so a level that toggles leaves just that bit set. Any difference
 * outside the levels and the counting digits ends the run, and leaves the row to the full parser.
 */
#include "text/like_rows.h"

#include "text/digits.h"

#define WORD_SIZE 8u
#define MAX_ROW_SIZE 256u

/* How to compare eight bytes of a row. */
typedef struct {
    uint64_t fixed;  /* the bits that may not differ */
    uint64_t levels; /* the lowest bit of each byte that is a level */
    /* Multiplying those bits by this packs them into the top byte. Levels are two bytes apart or
     * more, so the other partial products miss that byte. */
    uint64_t packer;
    unsigned first_bit; /* that of the word's first level */
} word_t;

static void add_level(word_t *word, unsigned byte, unsigned bit)
{
    if (!word->levels)
        word->first_bit = bit;
    if (bit - word->first_bit >= 8)
        return;
    word->levels |= UINT64_C(1) << 8 * byte;
    word->fixed &= ~word->levels;
    word->packer |= UINT64_C(1) << (56 - 8 * byte + bit - word->first_bit);
}

static void make_words(const wave_model_row_t *model, word_t *words)
{
    const wave_likeness_t *likeness = model->likeness;
    uint8_t fixed[MAX_ROW_SIZE] = {0};
    memset(fixed, 0xff, model->size);
    if (likeness->digits)
        memset(fixed + (likeness->digits - model->line), 0, likeness->digit_count);
    for (size_t at = 0; at < model->size; at += WORD_SIZE)
        words[at / WORD_SIZE] = (word_t){.fixed = wave_load_word(fixed + at)};
    for (size_t i = 0; i < model->row->count; i++) {
        const char *cell = model->row->cells[i];
        unsigned at = (unsigned)(cell - model->line);
        if (likeness->bits[i] && (cell[0] | 1) == '1' && !cell[1])
            add_level(&words[at / WORD_SIZE], at % WORD_SIZE,
                      (unsigned)__builtin_ctz(likeness->bits[i]));
    }
}

static inline bool compare(const word_t *word, const uint8_t *row, size_t size, uint32_t *toggled)
{
    uint64_t unlike = 0;
    for (size_t at = 0; at < size; at += WORD_SIZE, word++) {
        uint64_t differs = wave_load_word(row + at) ^ wave_load_word(row - size + at);
        unlike |= differs & word->fixed;
        *toggled |= (uint32_t)((differs & word->levels) * word->packer >> 56) << word->first_bit;
    }
    return !unlike;
}

size_t wave_scan_like_rows(const wave_model_row_t *model, wave_bytes_t text, wave_change_t *changes,
                           size_t capacity)
{
    const size_t size = model->size;
    if (size > MAX_ROW_SIZE || text.size < 2 * size + WORD_SIZE ||
        text.data[2 * size - 1] != text.data[size - 1])
        return 0;
    word_t words[MAX_ROW_SIZE / WORD_SIZE];
    make_words(model, words);
    const wave_likeness_t likeness = *model->likeness;
    const size_t digits_at = likeness.digits ? (size_t)(likeness.digits - model->line) : 0;
    const int64_t sign = likeness.counts_down ? -1 : 1;
    const int64_t first = likeness.digits
                              ? (int64_t)wave_digits_value(wave_load_digits(text.data + digits_at),
                                                           likeness.digit_count)
                              : 0;
    const uint8_t *last_row = text.data + text.size - size - WORD_SIZE;
    size_t count = 0;
    int64_t counted = 0;
    for (const uint8_t *row = text.data + size; row <= last_row && count + 1 < capacity;
         row += size) {
        uint32_t toggled = 0;
        if (!compare(words, row, size, &toggled))
            break;
        int64_t next = counted + 1;
        if (likeness.digits) {
            uint64_t digits = wave_load_digits(row + digits_at);
            next = sign * ((int64_t)wave_digits_value(digits, likeness.digit_count) - first);
            if (wave_count_digits(digits) < likeness.digit_count || next <= counted)
                break;
        }
        counted = next;
        if (toggled || likeness.digits)
            changes[count++] = (wave_change_t){.time = counted, .toggled = toggled};
    }
    if (counted > (count ? changes[count - 1].time : 0))
        changes[count++] = (wave_change_t){.time = counted};
    return count;
}
