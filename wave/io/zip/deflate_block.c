#include "io/zip/deflate_block.h"

#include <stdlib.h>
#include <string.h>

#define END_OF_BLOCK 256u
#define LONGEST_MATCH_SYMBOL 285u
#define MAX_SYMBOLS 286u
#define DISTANCE_SYMBOLS 30u
#define HEADER_SYMBOLS 19u
#define MAX_CODE_BITS 15u
#define MAX_HEADER_CODE_BITS 7u
#define MAX_HEADER_BYTES 320u
#define MAX_TOKEN_BYTES 6u

typedef struct {
    uint32_t counts[MAX_SYMBOLS];
    uint8_t lengths[MAX_SYMBOLS];
    uint16_t words[MAX_SYMBOLS]; /* reversed, as they are sent */
} code_t;

typedef struct {
    uint32_t weight;
    uint16_t symbol, parent, depth;
} node_t;

static int by_weight(const void *left, const void *right)
{
    const node_t *a = left;
    const node_t *b = right;
    return a->weight != b->weight ? (a->weight > b->weight ? 1 : -1) : a->symbol - b->symbol;
}

/* Huffman's method with two queues: the sorted leaves, and the inner nodes in the order that they
 * are made. Returns the greatest depth. */
static unsigned build_tree(node_t *nodes, unsigned leaves)
{
    unsigned leaf = 0;
    unsigned inner = leaves;
    unsigned root = 2 * leaves - 2;
    for (unsigned made = leaves; made <= root; made++) {
        nodes[made] = (node_t){0};
        for (unsigned child = 0; child < 2; child++) {
            bool is_leaf =
                leaf < leaves && (inner == made || nodes[leaf].weight <= nodes[inner].weight);
            node_t *lightest = &nodes[is_leaf ? leaf++ : inner++];
            lightest->parent = (uint16_t)made;
            nodes[made].weight += lightest->weight;
        }
    }
    for (unsigned i = root; i-- > 0;)
        nodes[i].depth = (uint16_t)(nodes[nodes[i].parent].depth + 1);
    return nodes[0].depth;
}

static void choose_lengths(code_t *code, unsigned max_bits)
{
    node_t nodes[2 * MAX_SYMBOLS];
    unsigned leaves = 0;
    for (uint16_t symbol = 0; symbol < MAX_SYMBOLS; symbol++) {
        /* Some readers refuse a code of fewer than two words. */
        if (code->counts[symbol] || symbol < 2)
            nodes[leaves++] = (node_t){.weight = MAX(code->counts[symbol], 1), .symbol = symbol};
    }
    qsort(nodes, leaves, sizeof *nodes, by_weight);
    /* Weights that are more alike make a flatter tree. */
    while (build_tree(nodes, leaves) > max_bits) {
        for (unsigned i = 0; i < leaves; i++)
            nodes[i].weight = (nodes[i].weight + 1) / 2;
    }
    for (unsigned i = 0; i < leaves; i++)
        code->lengths[nodes[i].symbol] = (uint8_t)nodes[i].depth;
}

/* Canonical words count up through the symbols, the shortest first. */
static void make_code(code_t *code, unsigned max_bits)
{
    choose_lengths(code, max_bits);
    unsigned word = 0;
    for (unsigned length = 1; length <= max_bits; length++, word <<= 1) {
        for (unsigned symbol = 0; symbol < MAX_SYMBOLS; symbol++) {
            if (code->lengths[symbol] != length)
                continue;
            for (unsigned bit = 0; bit < length; bit++)
                code->words[symbol] |= (uint16_t)((word >> bit & 1) << (length - 1 - bit));
            word++;
        }
    }
}

/* A length or a distance is a symbol for its highest bits, and then its other bits as they are. */
typedef struct {
    unsigned symbol, extra_count, extra;
} split_t;

static inline split_t split(unsigned number, unsigned kept_bits)
{
    unsigned extra_count = 31 - (unsigned)__builtin_clz(number | 1u << kept_bits) - kept_bits;
    return (split_t){(extra_count << kept_bits) + (number >> extra_count), extra_count,
                     number & ((1u << extra_count) - 1)};
}

static inline split_t split_length(unsigned length)
{
    split_t parts = split(length - DEFLATE_MIN_MATCH, 2);
    parts.symbol += END_OF_BLOCK + 1;
    return length == DEFLATE_MAX_MATCH ? (split_t){.symbol = LONGEST_MATCH_SYMBOL} : parts;
}

static inline split_t split_distance(unsigned distance)
{
    return split(distance - 1, 1);
}

typedef struct {
    uint8_t *next;
    uint64_t held;
    unsigned count;
} bits_t;

static inline void put_bits(bits_t *bits, uint64_t value, unsigned count)
{
    bits->held |= value << bits->count;
    bits->count += count;
    uint64_t little = GUINT64_TO_LE(bits->held);
    memcpy(bits->next, &little, sizeof little);
    bits->next += bits->count / 8;
    bits->held >>= bits->count / 8 * 8;
    bits->count %= 8;
}

static inline void put_symbol(bits_t *bits, const code_t *code, split_t parts)
{
    unsigned length = code->lengths[parts.symbol];
    put_bits(bits, code->words[parts.symbol] | (uint64_t)parts.extra << length,
             length + parts.extra_count);
}

/* The lengths of both codes' words are sent in a third code. */
static void put_header(bits_t *bits, const code_t *values, const code_t *distances)
{
    static const uint8_t order[HEADER_SYMBOLS] = {16, 17, 18, 0, 8,  7, 9,  6, 10, 5,
                                                  11, 4,  12, 3, 13, 2, 14, 1, 15};
    uint8_t lengths[MAX_SYMBOLS + DISTANCE_SYMBOLS];
    memcpy(lengths, values->lengths, MAX_SYMBOLS);
    memcpy(lengths + MAX_SYMBOLS, distances->lengths, DISTANCE_SYMBOLS);
    code_t code = {0};
    for (size_t i = 0; i < sizeof lengths; i++)
        code.counts[lengths[i]]++;
    make_code(&code, MAX_HEADER_CODE_BITS);

    put_bits(bits, 1, 1); /* the last block */
    put_bits(bits, 2, 2); /* with codes of its own */
    put_bits(bits, MAX_SYMBOLS - 257, 5);
    put_bits(bits, DISTANCE_SYMBOLS - 1, 5);
    put_bits(bits, HEADER_SYMBOLS - 4, 4);
    for (size_t i = 0; i < HEADER_SYMBOLS; i++)
        put_bits(bits, code.lengths[order[i]], 3);
    for (size_t i = 0; i < sizeof lengths; i++)
        put_symbol(bits, &code, (split_t){.symbol = lengths[i]});
}

void deflate_write_block(const deflate_token_t *tokens, size_t count, GByteArray *packed)
{
    code_t values = {.counts[END_OF_BLOCK] = 1};
    code_t distances = {0};
    for (const deflate_token_t *token = tokens; token < tokens + count; token++) {
        values.counts[token->distance ? split_length(token->value).symbol : token->value]++;
        if (token->distance)
            distances.counts[split_distance(token->distance).symbol]++;
    }
    make_code(&values, MAX_CODE_BITS);
    make_code(&distances, MAX_CODE_BITS);

    g_byte_array_set_size(packed, (guint)(MAX_HEADER_BYTES + count * MAX_TOKEN_BYTES));
    bits_t bits = {.next = packed->data};
    put_header(&bits, &values, &distances);
    for (const deflate_token_t *token = tokens; token < tokens + count; token++) {
        if (token->distance) {
            put_symbol(&bits, &values, split_length(token->value));
            put_symbol(&bits, &distances, split_distance(token->distance));
        } else {
            put_symbol(&bits, &values, (split_t){.symbol = token->value});
        }
    }
    put_symbol(&bits, &values, (split_t){.symbol = END_OF_BLOCK});
    g_byte_array_set_size(packed, (guint)(bits.next - packed->data) + (bits.count > 0));
}
