/* Splits C++ source into tokens without preprocessing it, so every branch of an #if is there. */
#ifndef ARDUINO_TOKENS_H
#define ARDUINO_TOKENS_H

#include <glib.h>
#include <stdbool.h>

/* One branch of an #if. */
typedef struct branch {
    const struct branch *outer; /* or NULL */
    const char *start;
    char *directives; /* those that lead into it: the #if, and each #elif or #else so far */
    int depth;        /* of brackets, at the #if */
} branch_t;

typedef struct {
    const char *start;
    size_t length;
    int depth; /* of the (), [] and {} round it; a bracket is outside itself */
    const branch_t *branch;
} token_t;

/* Comments and directives give no tokens. All pointers lead into the text. */
typedef struct {
    GArray *tokens;         /* of token_t */
    GPtrArray *branches;    /* owns them */
    GHashTable *macro_uses; /* for each name that a #define mentions, where it first does */
} token_list_t;

token_list_t token_list_read(const char *text);
void token_list_clear(token_list_t *list);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(token_list_t, token_list_clear)

/* Whether it is one of the words, which blanks separate. */
bool token_is(const token_t *token, const char *words);
bool token_is_name(const token_t *token);

#endif
