#include "text_parts.h"

#define INDENT 2

static void shared_free(void *data)
{
    shared_text_t *shared = data;
    g_free(shared->text);
    g_ptr_array_unref(shared->lanes);
    g_free(shared);
}

GPtrArray *shared_texts_new(void)
{
    return g_ptr_array_new_with_free_func(shared_free);
}

void share_text(GPtrArray *texts, char *text, const ws_result_t *lane)
{
    if (!text)
        return;
    shared_text_t *shared = NULL;
    for (guint i = 0; i < texts->len && !shared; i++) {
        if (g_str_equal(((shared_text_t *)texts->pdata[i])->text, text))
            shared = texts->pdata[i];
    }
    if (shared) {
        g_free(text);
    } else {
        shared = g_new(shared_text_t, 1);
        *shared = (shared_text_t){text, g_ptr_array_new()};
        g_ptr_array_add(texts, shared);
    }
    g_ptr_array_add(shared->lanes, (void *)lane);
}

void print_indented(const char *label, const char *text)
{
    print_styled(stdout, STYLE_FAINT, "%*s%s", INDENT, "", label);
    print_wrapped(INDENT + text_width(label), text);
}

void print_heading(style_t style, const char *heading, const char *subject)
{
    g_autofree char *safe = printable(heading);
    print_styled(stdout, style, "%s", safe);
    fputs(*subject ? " " : "", stdout);
    print_wrapped(text_width(safe) + 1, subject);
}

void print_lanes_heading(const report_t *report, style_t style, const char *heading,
                         const GPtrArray *lanes)
{
    g_autofree char *names = lane_names(report, lanes);
    g_autofree char *subject = g_strdup_printf("on %s", names);
    print_heading(style, heading, subject);
}

char *shared_words(const report_t *report, const shared_text_t *shared, const GPtrArray *among)
{
    if (shared->lanes->len == among->len)
        return g_strdup(shared->text);
    g_autofree char *names = lane_names(report, shared->lanes);
    g_autofree char *safe = printable(names);
    return g_strdup_printf("%s: %s", safe, shared->text);
}
