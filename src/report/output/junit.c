#include "junit.h"

#include "cli/terminal.h"
#include "markup.h"

typedef struct {
    unsigned tests, failures, errors;
} totals_t;

struct junit {
    GString *closed_suites;
    totals_t all;
    char *suite; /* the open one's name; it has the rest */
    GString *cases;
    GHashTable *names;
    totals_t totals;
};

junit_t *junit_new(const char *command, const char *subject)
{
    junit_t *junit = g_new0(junit_t, 1);
    junit->closed_suites = g_string_new(NULL);
    junit->cases = g_string_new(NULL);
    junit->names = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    junit_begin_suite(junit, command, subject);
    return junit;
}

void junit_free(junit_t *junit)
{
    if (!junit)
        return;
    g_string_free(junit->closed_suites, true);
    g_free(junit->suite);
    g_string_free(junit->cases, true);
    g_hash_table_unref(junit->names);
    g_free(junit);
}

static void add_totals(GString *out, totals_t totals)
{
    g_string_append_printf(
        out, " tests=\"%u\" failures=\"%u\" errors=\"%u\" skipped=\"0\" time=\"0\">\n",
        totals.tests, totals.failures, totals.errors);
}

static void add_open_suite(GString *out, const junit_t *junit)
{
    markup_add(out, "  <testsuite name=\"%s\"", junit->suite);
    add_totals(out, junit->totals);
    g_string_append_printf(out, "%s  </testsuite>\n", junit->cases->str);
}

void junit_begin_suite(junit_t *junit, const char *command, const char *subject)
{
    if (junit->totals.tests)
        add_open_suite(junit->closed_suites, junit);
    g_free(junit->suite);
    junit->suite = g_strdup_printf("ledsim %s %s", command, subject);
    g_string_truncate(junit->cases, 0);
    g_hash_table_remove_all(junit->names);
    junit->totals = (totals_t){0};
}

static void count_case(totals_t *totals, junit_outcome_t outcome)
{
    totals->tests++;
    totals->failures += outcome == JUNIT_FAILURE;
    totals->errors += outcome == JUNIT_ERROR;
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
    count_case(&junit->totals, test->outcome);
    count_case(&junit->all, test->outcome);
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
    g_autoptr(GString) out = g_string_new("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                                          "<testsuites name=\"ledsim\"");
    add_totals(out, junit->all);
    g_string_append(out, junit->closed_suites->str);
    add_open_suite(out, junit);
    g_string_append(out, "</testsuites>\n");
    return markup_save(out, path, error);
}
