#include "tokens.h"

#include <string.h>

#define MAX_RAW_DELIMITER 16

static bool is_name_character(char character)
{
    return g_ascii_isalnum(character) || character == '_' || character == '$' || character & 0x80;
}

static size_t continuation_length(const char *at)
{
    size_t length = *at == '\\' ? 1 + strspn(at + 1, " \t\r") : 0;
    return length && at[length] == '\n' ? length + 1 : 0;
}

static const char *past(const char *at, const char *ending)
{
    const char *found = strstr(at, ending);
    return found ? found + strlen(ending) : at + strlen(at);
}

/* Stops at the end of a line, unless it is continued or lies in a comment. */
static const char *skip_blanks(const char *at)
{
    for (;;) {
        if (at[0] == '/' && at[1] == '*') {
            at = past(at + 2, "*/");
        } else if (at[0] == '/' && at[1] == '/') {
            while (*at && *at != '\n')
                at += MAX(continuation_length(at), 1);
        } else if (continuation_length(at)) {
            at += continuation_length(at);
        } else if (*at != '\n' && g_ascii_isspace(*at)) {
            at++;
        } else {
            return at;
        }
    }
}

/* A literal that is never closed, as in the prose under an #if 0, ends with its line. */
static const char *end_of_literal(const char *at)
{
    char quote = *at++;
    while (*at && *at != quote && *at != '\n')
        at += MAX(continuation_length(at), 1U + (at[0] == '\\' && at[1]));
    return at + (*at == quote);
}

static const char *end_of_token(const char *start)
{
    if (*start == '"' || *start == '\'')
        return end_of_literal(start);
    if (!is_name_character(*start))
        return start + 1;
    const char *at = start;
    /* A number may have quotes between its digits. */
    while (is_name_character(*at) ||
           (g_ascii_isdigit(*start) && *at == '\'' && g_ascii_isxdigit(at[1])))
        at++;
    if (*at != '"' || !token_is(&(token_t){start, (size_t)(at - start)}, "R LR uR UR u8R"))
        return at;
    int length = (int)MIN(strcspn(at + 1, "("), MAX_RAW_DELIMITER);
    g_autofree char *ending = g_strdup_printf(")%.*s\"", length, at + 1);
    return past(at, ending);
}

typedef struct {
    token_list_t list;
    const branch_t *branch;
    int depth;
} reader_t;

/* Every branch starts at the depth of its #if, since each may open a brace that all share. */
static void enter_branch(reader_t *reader, const char *start, const char *end, bool is_first)
{
    const branch_t *last = reader->branch;
    branch_t *branch = g_new(branch_t, 1);
    *branch = (branch_t){
        .outer = is_first ? last : last->outer,
        .start = start,
        .directives = g_strdup_printf("%s%.*s\n", is_first ? "" : last->directives,
                                      (int)(end - start), start),
        .depth = is_first ? reader->depth : last->depth,
    };
    g_ptr_array_add(reader->list.branches, branch);
    reader->branch = branch;
    reader->depth = branch->depth;
}

static const char *read_directive(reader_t *reader, const char *start)
{
    token_t name = {skip_blanks(start + 1)};
    while (is_name_character(name.start[name.length]))
        name.length++;
    const char *at = name.start + name.length;
    while (*(at = skip_blanks(at)) && *at != '\n') {
        const char *end = end_of_token(at);
        g_autofree char *word = g_strndup(at, (size_t)(end - at));
        if (token_is(&name, "define") && !g_hash_table_contains(reader->list.macro_uses, word))
            g_hash_table_insert(reader->list.macro_uses, g_steal_pointer(&word), (char *)at);
        at = end;
    }
    if (token_is(&name, "if ifdef ifndef"))
        enter_branch(reader, start, at, true);
    else if (reader->branch && token_is(&name, "else elif elifdef elifndef"))
        enter_branch(reader, start, at, false);
    else if (reader->branch && token_is(&name, "endif"))
        reader->branch = reader->branch->outer;
    return at;
}

/* The text under an #if 0 need not be code at all. */
static bool is_switched_off(const branch_t *branch)
{
    for (; branch; branch = branch->outer) {
        if (g_str_has_prefix(branch->directives, "#if 0") &&
            g_regex_match_simple("^#if 0\\s*(/[/*].*)?$", branch->directives, G_REGEX_RAW, 0))
            return true;
    }
    return false;
}

static void branch_free(void *branch)
{
    g_free(((branch_t *)branch)->directives);
    g_free(branch);
}

token_list_t token_list_read(const char *text)
{
    reader_t reader = {.list = {g_array_new(FALSE, FALSE, sizeof(token_t)),
                                g_ptr_array_new_with_free_func(branch_free),
                                g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL)}};
    bool starts_line = true;
    bool is_off = false;
    for (const char *at = text; *(at = skip_blanks(at));) {
        const char *start = at;
        at = end_of_token(start);
        if (*start == '#' && starts_line) {
            at = read_directive(&reader, start);
            is_off = is_switched_off(reader.branch);
        } else if (*start != '\n' && !is_off) {
            reader.depth -= reader.depth && strchr(")]}", *start);
            token_t token = {start, (size_t)(at - start), reader.depth, reader.branch};
            g_array_append_val(reader.list.tokens, token);
            reader.depth += strchr("([{", *start) != NULL;
        }
        starts_line = *start == '\n';
    }
    return reader.list;
}

void token_list_clear(token_list_t *list)
{
    g_array_unref(list->tokens);
    g_ptr_array_unref(list->branches);
    g_hash_table_unref(list->macro_uses);
}

bool token_is(const token_t *token, const char *words)
{
    for (size_t length; *words; words += length + (words[length] == ' ')) {
        length = strcspn(words, " ");
        if (length == token->length && memcmp(words, token->start, length) == 0)
            return true;
    }
    return false;
}

bool token_is_name(const token_t *token)
{
    return is_name_character(*token->start) && !g_ascii_isdigit(*token->start);
}
