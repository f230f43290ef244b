#include "junit.h"

#include "cli/terminal.h"
#include "markup.h"

struct junit {
    char *suite;
    GString *cases;
    GHashTable *names;
    unsigned counts[JUNIT_ERROR + 1];
};

junit_t *junit_new(const char *command, const char *subject)
{
    junit_t *junit = g_new0(junit_t, 1);
    junit->suite = g_strdup_printf("ledsim %s %s", command, subject);
    junit->cases = g_string_new(NULL);
    junit->names = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    return junit;
}

void junit_free(junit_t *junit)
{
    if (!junit)
        return;
    g_free(junit->suite);
    g_string_free(junit->cases, true);
    g_hash_table_unref(junit->names);
    g_free(junit);
}

static const char *unique_name(junit_t *junit, const char *name)
{
    g_autofree char *line = printable(name);
    char *unique = g_strdup(line);
    for (unsigned number = 2; g_hash_table_contains(junit->names, unique); number++) {
        g_free(unique);
        unique = g_strdup_printf("%s (%u)", line, number);
    }
    g_hash_table_add(junit->names, unique);
    return unique;
}

/* GitLab shows the element's text, and GitHub's viewers its message, so both are filled. */
static void add_problem(GString *out, const junit_case_t *test)
{
    const char *element = test->outcome == JUNIT_FAILURE ? "failure" : "error";
    g_autofree char *message = printable(test->message ? test->message : element);
    markup_add(out, "      <%s type=\"%s\" message=\"%s\">", element,
               test->type ? test->type : element, message);
    markup_add_lines(out, test->details ? test->details : message);
    markup_add(out, "</%s>\n", element);
}

/* Times are 0, so that the same call always writes the same bytes. */
void junit_add(junit_t *junit, const junit_case_t *test)
{
    junit->counts[test->outcome]++;
    markup_add(junit->cases, "    <testcase classname=\"%s\" name=\"%s\" time=\"0\">\n",
               junit->suite, unique_name(junit, test->name));
    if (test->outcome != JUNIT_PASS)
        add_problem(junit->cases, test);
    if (test->output && *test->output) {
        markup_add(junit->cases, "      <system-out>");
        markup_add_lines(junit->cases, test->output);
        markup_add(junit->cases, "</system-out>\n");
    }
    markup_add(junit->cases, "    </testcase>\n");
}

bool junit_write(const junit_t *junit, const char *path, GError **error)
{
    g_autofree char *totals = g_strdup_printf(
        "tests=\"%u\" failures=\"%u\" errors=\"%u\" skipped=\"0\" time=\"0\"",
        g_hash_table_size(junit->names), junit->counts[JUNIT_FAILURE], junit->counts[JUNIT_ERROR]);
    g_autoptr(GString) out = g_string_new("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    g_string_append_printf(out, "<testsuites name=\"ledsim\" %s>\n", totals);
    markup_add(out, "  <testsuite name=\"%s\" ", junit->suite);
    g_string_append_printf(out, "%s>\n%s  </testsuite>\n</testsuites>\n", totals,
                           junit->cases->str);
    return markup_save(out, path, error);
}
