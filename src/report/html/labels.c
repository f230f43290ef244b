/* Small pieces of text that recur on the page. */
#include "parts.h"

const char *html_sign(ws_verdict_t verdict)
{
    static const char *const signs[] = {[WS_PASS] = "✓", [WS_INCONCLUSIVE] = "?", [WS_FAIL] = "✕"};
    return signs[verdict];
}

void html_add_badge(GString *out, ws_verdict_t verdict)
{
    markup_add(out, "<span class=\"badge %s\">%s %s</span>", ws_verdict_name(verdict),
               html_sign(verdict), ws_verdict_name(verdict));
}

const char *html_tone(bool is_error)
{
    return ws_verdict_name(is_error ? WS_FAIL : WS_INCONCLUSIVE);
}

void html_add_severity(GString *out, bool is_error)
{
    markup_add(out, "<span class=\"badge %s\">%s</span>", html_tone(is_error),
               is_error ? "✕ error" : "! warning");
}

void html_add_prose(GString *out, const char *text)
{
    g_auto(GStrv) parts = g_strsplit(text, "`", -1);
    for (size_t i = 0; parts[i]; i++) {
        if (i % 2 == 0)
            markup_add(out, "%s", parts[i]);
        else
            markup_add(out, parts[i + 1] ? "<code>%s</code>" : "`%s", parts[i]);
    }
}

void html_add_notes(GString *out, const GPtrArray *notes)
{
    for (guint i = 0; i < notes->len; i++)
        markup_add(out, i ? "<li>%s" : "<ul class=\"notes\"><li>%s", (char *)notes->pdata[i]);
    if (notes->len)
        markup_add(out, "</ul>\n");
}
