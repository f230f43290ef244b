#include "scratch.h"

#include "wave/ini.h"

TEST(values_survive_and_comments_do_not)
{
    static const char *const cases[][2] = {
        {"k = #ff8000", "#ff8000"},
        {"k = #ff8000  # orange", "#ff8000"},
        {"k=a:8,b:8 ; two parts", "a:8,b:8"},
        {"K: C:\\a\\b.csv", "C:\\a\\b.csv"},
        {"k\u00a0= a; b #16", "a; b #16"},
        {"k = \" a ; b \" # kept", " a ; b "},
        {"k = “a”", "a"},
        {"k = 'a' or 'b'", "'a' or 'b'"},
        {"k = 3\u00a0µs", "3 µs"},
        {"k = # nothing", ""},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        g_autofree char *text = g_strconcat("; first\r\n\r\n[ Main ] # c\r\n", cases[i][0], NULL);
        g_autoptr(wave_ini_t) ini = wave_ini_read(scratch_encoded(text, "UTF-16"), NULL);
        assert_non_null(ini);
        const wave_ini_entry_t *entry = wave_ini_entry(wave_ini_section(ini, "main"), "k");
        assert_string_equal(entry->value, cases[i][1]);
        assert_int_equal(entry->line, 4);
    }
}

TEST(sections_and_entries_keep_their_order)
{
    g_autoptr(wave_ini_t) ini =
        wave_ini_read(scratch_text("[b]\nz=1\ny=2\nx=3\n[a]\nz=4\n[c]\n"), NULL);
    assert_int_equal(ini->section_count, 3);
    assert_int_equal(ini->sections[0].entry_count, 3);
    assert_string_equal(ini->sections[0].entries[2].key, "x");
    assert_string_equal(ini->sections[1].entries[0].value, "4");
    assert_null(wave_ini_section(ini, "d"));
    assert_null(wave_ini_entry(&ini->sections[2], "z"));
}

TEST(mistakes_are_refused_by_line)
{
    g_autofree char *huge = g_strnfill(WAVE_MAX_INI_SIZE + 1, '\n');
    const refusal_t cases[] = {
        {"k = 1\n", "line 1: 'k = 1' needs a [section]"},
        {"[a]\nwords\n", "line 2: 'words' is neither"},
        {"[a\n", "line 1: a section's name"},
        {"[a] k = 1\n", "line 1: a section's name"},
        {"[a]\nk=1\nK=2\n", "line 3: k is already set on line 2"},
        {"[a]\n[b]\n[A]\n", "line 3: [a] is already on line 1"},
        {huge, "limit of 4 MB"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        g_autoptr(GError) error = NULL;
        assert_null(wave_ini_read(scratch_text(cases[i].text), &error));
        assert_says(error, cases[i].message);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(values_survive_and_comments_do_not),
        cmocka_unit_test(sections_and_entries_keep_their_order),
        cmocka_unit_test(mistakes_are_refused_by_line),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
