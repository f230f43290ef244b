/* The IDE finds the functions in the preprocessor's output, and declares them all above the first.
 * Here no preprocessor runs, so that an unchanged sketch needs no tool. Instead a function is
 * declared above each definition that uses it early, inside a copy of the #if lines round it. */
#include "prototypes.h"

#include "cli/failure.h"
#include "tokens.h"

#include <string.h>

#define BYTE_ORDER_MARK "\xef\xbb\xbf"
/* The brackets that follow these words are not a function's parameter list. */
#define SPECIFIERS "__attribute__ alignas decltype noexcept throw"

/* A declaration or definition at file scope. */
typedef struct {
    const token_t *first, *end;
    const token_t *head; /* the first token after any macro calls that lack a semicolon */
    const token_t *name; /* of the function that it defines, or NULL */
    const token_t *body;
} item_t;

typedef struct {
    GString *text;
    GArray *starts;   /* of size_t: where each file's own text begins */
    GPtrArray *files; /* each one's path, as a string literal */
} sketch_t;

static bool is_outermost(const token_t *token, const char *words)
{
    return !token->depth && token_is(token, words);
}

/* Members, operators and macros that are followed by a block get no name. */
static void find_name(item_t *item)
{
    const token_t *name = NULL;
    const token_t *last_close = NULL;
    for (const token_t *token = item->first + 1; token < item->body; token++) {
        if (is_outermost(token, "operator"))
            return;
        if (is_outermost(token, "(") && !token_is(token - 1, SPECIFIERS)) {
            item->head = last_close ? last_close + 1 : item->head;
            name = token - 1;
            last_close = NULL;
        } else if (name && !last_close && is_outermost(token, ")")) {
            last_close = token;
        } else if (name && is_outermost(token, ": = struct class namespace")) {
            return;
        }
    }
    if (name && name > item->head && token_is_name(name) && !token_is(name - 1, ": ~ = ,"))
        item->name = name;
}

static item_t read_item(const token_t *first, const token_t *end)
{
    item_t item = {.first = first, .head = first};
    bool has_value = false;
    for (item.end = first; item.end < end;) {
        const token_t *token = item.end++;
        /* In a template's head, "=" gives a default. */
        has_value |= is_outermost(token, "=") && !token_is(first, "template") && token > first &&
                     !token_is(token - 1, "operator = ! < > + - * / % & | ^");
        if (!item.body && !has_value && is_outermost(token, "{")) {
            item.body = token;
            find_name(&item);
        }
        bool ends_type = token_is(first, "struct class union enum typedef") && !item.name;
        if (is_outermost(token, ";") || (item.body && !ends_type && is_outermost(token, "}")))
            break;
    }
    return item;
}

/* The branches of an #if may each have a head for one body. Each head then starts an item. */
static const token_t *start_of_next(const item_t *item)
{
    for (const token_t *token = item->body; item->name && token < item->end; token++) {
        if (!token->depth && !token_is(token, "{ }"))
            return token;
    }
    return item->end;
}

/* A name that is being declared is no use of the function. Nor is a name inside a class above the
 * first function: it is a member's, since the IDE declares nothing so early. */
static bool uses(const item_t *item, const token_t *name, bool is_above_functions)
{
    const token_t *end = is_above_functions && item->body ? item->body : item->end;
    bool is_in_value = false;
    for (const token_t *token = item->first + 1; token < end; token++) {
        is_in_value |= is_outermost(token, "=");
        if ((token->depth || is_in_value) && token->length == name->length &&
            memcmp(token->start, name->start, name->length) == 0 && !token_is(token - 1, "."))
            return true;
    }
    return false;
}

static void add_line_mark(GString *out, const sketch_t *sketch, const char *place)
{
    guint file = sketch->starts->len - 1;
    while (sketch->text->str + g_array_index(sketch->starts, size_t, file) > place)
        file--;
    size_t line = 1;
    for (const char *at = sketch->text->str + g_array_index(sketch->starts, size_t, file);
         at < place; at++)
        line += *at == '\n';
    g_string_append_printf(out, "#line %zu %s\n", line, (char *)sketch->files->pdata[file]);
}

/* Default arguments are left out, since C++ allows them only once. */
static void add_signature(GString *out, const item_t *function)
{
    bool is_in_default = false;
    int default_depth = 0; /* 0 in a template's head, and 1 among the parameters */
    for (const token_t *token = function->head; token < function->body; token++) {
        if (is_in_default) {
            bool is_separator = token_is(token, default_depth ? "," : ", >");
            is_in_default =
                token->depth > default_depth || (token->depth == default_depth && !is_separator);
        } else {
            is_in_default = token_is(token, "=");
            default_depth = token->depth;
        }
        if (is_in_default)
            continue;
        if (token > function->head && token[-1].start + token[-1].length != token->start)
            g_string_append_c(out, ' ');
        g_string_append_len(out, token->start, (gssize)token->length);
    }
    g_string_append(out, ";\n");
}

/* A branch that began above `place` is already open there. */
static void add_prototype(GString *out, const sketch_t *sketch, const item_t *function,
                          const char *place)
{
    g_autoptr(GString) text = g_string_new(NULL);
    add_line_mark(text, sketch, function->name->start);
    add_signature(text, function);
    for (const branch_t *branch = function->name->branch; branch && branch->start > place;
         branch = branch->outer) {
        g_string_prepend(text, branch->directives);
        g_string_append(text, "#endif\n");
    }
    g_string_append_printf(out, "\n%s", text->str);
    add_line_mark(out, sketch, place);
}

static bool is_in_earlier_macro(const token_list_t *list, const token_t *name, const char *place)
{
    g_autofree char *word = g_strndup(name->start, name->length);
    const char *use = g_hash_table_lookup(list->macro_uses, word);
    return use && use < place;
}

static char *with_prototypes(const sketch_t *sketch)
{
    g_auto(token_list_t) list = token_list_read(sketch->text->str);
    g_autoptr(GArray) found = g_array_new(FALSE, FALSE, sizeof(item_t));
    for (guint next = 0; next < list.tokens->len;) {
        const token_t *tokens = &g_array_index(list.tokens, token_t, 0);
        item_t item = read_item(tokens + next, tokens + list.tokens->len);
        g_array_append_val(found, item);
        next = (guint)(start_of_next(&item) - tokens);
    }

    GString *out = g_string_new("#include <Arduino.h>\n");
    const char *copied = sketch->text->str;
    bool is_above_functions = true;
    for (guint i = 0; i < found->len; i++) {
        const item_t *item = &g_array_index(found, item_t, i);
        const char *place = item->first->start;
        g_string_append_len(out, copied, place - copied);
        copied = place;
        is_above_functions = is_above_functions && !item->name;
        for (guint later = i + 1; later < found->len; later++) {
            const item_t *function = &g_array_index(found, item_t, later);
            if (function->name &&
                (uses(item, function->name, is_above_functions) ||
                 (item->name && is_in_earlier_macro(&list, function->name, place))))
                add_prototype(out, sketch, function, place);
        }
    }
    return g_string_free(g_string_append(out, copied), FALSE);
}

static bool add_file(sketch_t *sketch, const char *path, GError **error)
{
    g_autofree char *text = NULL;
    size_t length = 0;
    if (!g_file_get_contents(path, &text, &length, error))
        return false;
    if (strlen(text) != length)
        return FAIL(error, "%s has a zero byte in it; save it as UTF-8", path);
    g_autofree char *escaped = g_strescape(path, NULL);
    char *literal = g_strdup_printf("\"%s\"", escaped);
    g_ptr_array_add(sketch->files, literal);
    g_string_append_printf(sketch->text, "\n\n#line 1 %s\n", literal);
    g_array_append_val(sketch->starts, sketch->text->len);
    g_string_append(sketch->text,
                    text + (g_str_has_prefix(text, BYTE_ORDER_MARK) ? strlen(BYTE_ORDER_MARK) : 0));
    return true;
}

char *join_sketch(const GPtrArray *paths, GError **error)
{
    g_autoptr(GString) text = g_string_new(NULL);
    g_autoptr(GArray) starts = g_array_new(FALSE, FALSE, sizeof(size_t));
    g_autoptr(GPtrArray) files = g_ptr_array_new_with_free_func(g_free);
    sketch_t sketch = {text, starts, files};
    for (guint i = 0; i < paths->len; i++) {
        if (!add_file(&sketch, paths->pdata[i], error))
            return NULL;
    }
    return with_prototypes(&sketch);
}
