#include "scratch.h"

#include "wave/table.h"

/* The table as "LINE:cell|cell LINE:...", or NULL. */
static char *read_table(const char *path, GError **error)
{
    g_autoptr(wave_source_t) source = wave_source_open(path, NULL);
    g_autoptr(wave_table_t) table = wave_table_new(source, error);
    g_autoptr(GString) text = g_string_new(NULL);
    wave_row_t row;
    while (table && wave_table_next(table, &row, error)) {
        if (!row.count)
            return g_strdup(text->str);
        g_string_append_printf(text, "%s%" PRIu64 ":", text->len ? " " : "", row.line);
        for (size_t i = 0; i < row.count; i++)
            g_string_append_printf(text, "%s%s", i ? "|" : "", row.cells[i]);
    }
    return NULL;
}

static void assert_table(const char *path, const char *expected)
{
    g_autofree char *text = read_table(path, NULL);
    assert_non_null(text);
    assert_string_equal(text, expected);
}

TEST(separators_quotes_and_line_ends_do_not_change_the_cells)
{
    static const char *const texts[] = {
        "a,b\n1,2\n",
        "a,b\r\n1,2\r\n",
        "a,b\r1,2",
        "a;b\n1;2\n",
        "a\tb\n1\t2\n",
        "a|b\n1|2\n",
        "a b\n1   2\n",
        "a, b,\n1,\t2,,\n,,\n",
        "\"a\",\"b\"\n \"1\" , \"2\"\n",
        "\ufeffa,b\n1,2\n\x1a",
        "a\u00a0,b\n1,\u30002\n \n",
    };
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        assert_table(scratch_text(texts[i]), "1:a|b 2:1|2");
}

TEST(decimal_commas_and_titles_do_not_mislead)
{
    assert_table(scratch_text("One, two, three\nt;v\n0,5;1,5\n"),
                 "1:One, two, three 2:t|v 3:0,5|1,5");
    assert_table(scratch_text("; a; b\nx;y,z\n1,2\n"), "1:; a; b 2:x;y|z 3:1|2");
    assert_table(scratch_text("sep=;\n1,5\n"), "2:1,5");
}

TEST(quotes_keep_separators_quotes_and_line_ends)
{
    assert_table(scratch_text("\"a,\"\"b\"\"\",\"c\r\nd\",5\" e\n1,2,3\n"),
                 "1:a,\"b\"|c d|5\" e 3:1|2|3");
}

TEST(wide_text_is_read_with_or_without_a_mark)
{
    static const char *const encodings[] = {"UTF-16", "UTF-16LE", "UTF-16BE", "UTF-32"};
    for (size_t i = 0; i < COUNT_OF(encodings); i++)
        assert_table(scratch_encoded("time [µs],灯😀\r\n1,2\r\n3,4\r\n5,6", encodings[i]),
                     "1:time [µs]|灯😀 2:1|2 3:3|4 4:5|6");
}

TEST(western_text_is_decoded_and_other_code_pages_are_not_guessed)
{
    assert_table(scratch_encoded("Größe – µs,€\n", "CP1252"), "1:Größe – µs|€");
    assert_table(scratch_encoded("µs,Свет\n", "CP1251"), "1:µs|\\xD1\\xE2\\xE5\\xF2");
    assert_table(scratch_encoded("[μs],a\n", "CP932"), "1:[µs]|a");
}

/* Each shift puts another part of the line, and of its surrogate pair, on a chunk's boundary. */
TEST(lines_are_whole_across_chunks)
{
    for (unsigned shift = 0; shift < 8; shift++) {
        g_autoptr(GString) text = g_string_new(NULL);
        g_autoptr(GString) expected = g_string_new("1:x");
        g_string_printf(text, "x%*s\r\n", shift, "");
        for (unsigned line = 2; line < 12000; line++) {
            g_string_append(text, "1,😀\r\n");
            g_string_append_printf(expected, " %u:1|😀", line);
        }
        assert_table(scratch_text(text->str), expected->str);
        assert_table(scratch_encoded(text->str, "UTF-16"), expected->str);
    }
}

static void assert_refused(const char *path, const char *message)
{
    g_autoptr(GError) error = NULL;
    assert_null(read_table(path, &error));
    assert_says(error, message);
}

TEST(damage_and_limits_are_refused_by_line)
{
    assert_refused(scratch_text("a\n\"b\nc\n"), "line 2: a quote is never closed");
    assert_refused(scratch_bytes("a,b\n1,\0\n2,3\n", 12), "line 2 holds a zero byte");
    assert_refused(scratch_bytes("\xff\xfex\0\n\0y", 7), "line 2 ends in the middle");
    g_autofree char *endless = g_strnfill(3 << 20, 'a');
    assert_refused(scratch_text(endless), "line 1 is longer than the limit");
    memset(endless, ',', WAVE_MAX_COLUMNS);
    assert_refused(scratch_bytes(endless, WAVE_MAX_COLUMNS + 1), "limit of 4096 columns");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(separators_quotes_and_line_ends_do_not_change_the_cells),
        cmocka_unit_test(decimal_commas_and_titles_do_not_mislead),
        cmocka_unit_test(quotes_keep_separators_quotes_and_line_ends),
        cmocka_unit_test(wide_text_is_read_with_or_without_a_mark),
        cmocka_unit_test(western_text_is_decoded_and_other_code_pages_are_not_guessed),
        cmocka_unit_test(lines_are_whole_across_chunks),
        cmocka_unit_test(damage_and_limits_are_refused_by_line),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
