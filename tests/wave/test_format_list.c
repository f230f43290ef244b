/* The list of formats: its lookups, and the manual's lists against it. */
#include "testing.h"
#include "wave/format.h"

/* The part of a page from one text up to the next of another. */
static char *read_between(const char *page, const char *from, const char *to)
{
    g_autofree char *path = g_build_filename(LEDSIM_SOURCE, page, NULL);
    g_autofree char *text = NULL;
    assert_true(g_file_get_contents(path, &text, NULL, NULL));
    g_auto(GStrv) around_start = g_strsplit(text, from, 2);
    assert_int_equal(g_strv_length(around_start), 2);
    g_auto(GStrv) around_end = g_strsplit(around_start[1], to, 2);
    assert_int_equal(g_strv_length(around_end), 2);
    return g_strdup(around_end[0]);
}

/* The text has the endings of all the formats, or of all that are written, and no other. */
static void assert_lists_endings(const char *text, bool only_written)
{
    g_autoptr(GHashTable) listed = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GRegex) pattern = g_regex_new("\\.[a-z]\\w*", 0, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    for (g_regex_match(pattern, text, 0, &match); g_match_info_matches(match);
         g_match_info_next(match, NULL))
        g_hash_table_add(listed, g_match_info_fetch(match, 0));

    for (const wave_format_t *const *format = wave_formats; *format; format++)
        for (const char *const *ending = (*format)->endings; *ending; ending++)
            if ((!only_written || (*format)->write) && !g_hash_table_remove(listed, *ending))
                fail_msg("%s is not listed in:\n%s", *ending, text);
    g_autofree void **others = g_hash_table_get_keys_as_array(listed, NULL);
    if (others[0])
        fail_msg("%s is listed, and is no such format's ending", (const char *)others[0]);
}

TEST(the_manual_lists_the_formats_that_are_read)
{
    g_autofree char *table =
        read_between("docs/formats.md", "| Format | From |", "| Other formats that libsigrok");
    assert_lists_endings(table, false);
}

TEST(the_manual_lists_the_formats_that_are_written)
{
    g_autofree char *sentence =
        read_between("docs/formats.md", "## Writing", "by the name's ending");
    assert_lists_endings(sentence, true);
    g_autofree char *entry = read_between("man/ledsim.1", ".It Cm convert", ".It Cm");
    assert_lists_endings(entry, true);
}

/* The man page names some in words, such as "VCD" and "binary". */
TEST(the_man_page_names_the_formats_that_are_read)
{
    g_autofree char *sentence = read_between("man/ledsim.1", ".Nm\nreads ", "through libsigrok");
    for (const wave_format_t *const *format = wave_formats; *format; format++) {
        g_autofree char *word = g_strconcat("\\b", (*format)->endings[0] + 1, NULL);
        if (!g_regex_match_simple(word, sentence, G_REGEX_CASELESS, 0))
            fail_msg("%s is not named in:\n%s", (*format)->name, sentence);
    }
}

TEST(each_ending_leads_to_its_own_format_in_any_case)
{
    for (const wave_format_t *const *format = wave_formats; *format; format++) {
        assert_true(((*format)->sniff != NULL) != ((*format)->zip_member != NULL));
        for (const char *const *ending = (*format)->endings; *ending; ending++) {
            g_autofree char *upper = g_ascii_strup(*ending, -1);
            g_autofree char *path = g_strconcat("a.vcd/b", upper, NULL);
            assert_ptr_equal(wave_format_by_ending(path), *format);
        }
    }
    assert_null(wave_format_by_ending("a.vcd/vcd"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_manual_lists_the_formats_that_are_read),
        cmocka_unit_test(the_manual_lists_the_formats_that_are_written),
        cmocka_unit_test(the_man_page_names_the_formats_that_are_read),
        cmocka_unit_test(each_ending_leads_to_its_own_format_in_any_case),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
