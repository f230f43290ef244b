#include "headroom.h"

#include "cli/terminal.h"
#include "report/output/markup.h"

static const json_t *details_of(const report_t *report)
{
    return json_object_get(report->members, "headroom_details");
}

static const char *text_of(const json_t *object, const char *key)
{
    return json_string_value(json_object_get(object, key));
}

/* What breaks first, and what the figure rests on. Each is a paragraph. */
static GPtrArray *limit_paragraphs(const json_t *limit)
{
    GPtrArray *paragraphs = g_ptr_array_new_with_free_func(g_free);
    if (text_of(limit, "cause"))
        g_ptr_array_add(paragraphs, g_strdup_printf("With %s: %s", text_of(limit, "fails_with"),
                                                    text_of(limit, "cause")));
    const json_t *rests_on = json_object_get(limit, "rests_on");
    if (json_array_size(rests_on)) {
        GString *text = g_string_new("The figure rests on the assumed");
        for (size_t i = 0; i < json_array_size(rests_on); i++)
            g_string_append_printf(text, "%s %s", i ? "," : "",
                                   json_string_value(json_array_get(rests_on, i)));
        g_ptr_array_add(paragraphs, g_string_free(g_string_append_c(text, '.'), false));
    }
    return paragraphs;
}

static void print_paragraph(unsigned indent, const char *text)
{
    printf("%*s", (int)indent, "");
    print_wrapped(indent, text);
}

void report_print_headroom(const report_t *report)
{
    const json_t *details = details_of(report);
    if (!details)
        return;
    print_styled(stdout, STYLE_HEADING, "\nheadroom\n");
    const json_t *limits = json_object_get(details, "limits");
    for (size_t i = 0; i < json_array_size(limits); i++) {
        print_paragraph(2, text_of(json_array_get(limits, i), "summary"));
        g_autoptr(GPtrArray) paragraphs = limit_paragraphs(json_array_get(limits, i));
        for (guint k = 0; k < paragraphs->len; k++)
            print_paragraph(6, paragraphs->pdata[k]);
    }
    print_paragraph(2, text_of(details, "note"));
}

void report_add_headroom_markup(GString *out, const report_t *report)
{
    const json_t *details = details_of(report);
    if (!details)
        return;
    markup_add(out, "<section><h2>Headroom</h2>\n");
    const json_t *limits = json_object_get(details, "limits");
    for (size_t i = 0; i < json_array_size(limits); i++) {
        markup_add(out, "<div class=\"finding\"><p><b>%s</b></p>",
                   text_of(json_array_get(limits, i), "summary"));
        g_autoptr(GPtrArray) paragraphs = limit_paragraphs(json_array_get(limits, i));
        for (guint k = 0; k < paragraphs->len; k++)
            markup_add(out, "<p>%s</p>", (char *)paragraphs->pdata[k]);
        markup_add(out, "</div>\n");
    }
    markup_add(out, "<small>%s</small></section>\n", text_of(details, "note"));
}
