#include "scratch.h"

#include "input/lanes/chipset_file.h"

#define BASED "[mine]\nbase = ws2812b\n"

static catalogue_t *read_catalogue(const char *text)
{
    g_autoptr(GError) error = NULL;
    catalogue_t *catalogue = catalogue_new(scratch_text(text), &error);
    if (!catalogue)
        fail_msg("%s", error->message);
    return catalogue;
}

TEST(every_key_reaches_its_field)
{
    g_autoptr(catalogue_t) catalogue = read_catalogue(
        "[XL-9]\naliases = xl9, Nine\nfamily = XL\nt0h_min = 200.2\nT0H_MAX = 400.9 ns\n"
        "t1h_min = 0,6 µs\nt1h_max = 1us\nt0l_min = 701\nt0l_max = 702\nt1l_min = 301\n"
        "t1l_max = 302\nperiod_min = 1100\nperiod_max = 1400\nreset_min_us = 0.28 ms\n"
        "order = wrgb\nbits_per_channel = 8\nidle_level = High\nfastled_t1 = 300\n"
        "fastled_t2 = 500\nfastled_t3 = 450\nfastled_reset_us = 300\nreserves_ff = yes\n"
        "preamble = 1b 0x1C,1d1e\npreamble_free_bits = 3f 00 01\nsource_kind = datasheet\n"
        "source = XL-9 rev B; page #4\n");
    const ledsim_chipset_t *chipset = catalogue_find(catalogue, "NINE", NULL);
    assert_ptr_equal(chipset, catalogue_at(catalogue, ledsim_chipset_count()));
    assert_null(catalogue_at(catalogue, catalogue_count(catalogue)));
    assert_string_equal(chipset->name, "xl-9");
    assert_string_equal(chipset->aliases, "xl9 nine");
    assert_string_equal(chipset->family, "xl");
    assert_string_equal(chipset->order, "WRGB");
    const ledsim_window_t got[] = {chipset->t0h, chipset->t1h, chipset->t0l, chipset->t1l,
                                   chipset->period};
    const ledsim_window_t windows[] = {
        {201, 400}, {600, 1000}, {701, 702}, {301, 302}, {1100, 1400}};
    assert_memory_equal(got, windows, sizeof windows);
    const ledsim_triplet_t triplet = {300, 500, 450};
    assert_memory_equal(&chipset->fastled, &triplet, sizeof triplet);
    const ledsim_preamble_t preamble = {4, {0x1b, 0x1c, 0x1d, 0x1e}, {0x3f, 0, 1}};
    assert_memory_equal(&chipset->preamble, &preamble, sizeof preamble);
    assert_int_equal(chipset->reset_min_us, 280);
    assert_int_equal(chipset->fastled_reset_us, 300);
    assert_true(chipset->idles_high && chipset->reserves_ff);
    assert_string_equal(catalogue_source(catalogue, chipset)->kind, "datasheet");
    assert_string_equal(catalogue_source(catalogue, chipset)->reference, "XL-9 rev B; page #4");
}

TEST(headers_and_trailers_are_set_inherited_and_taken_away)
{
    g_autoptr(catalogue_t) catalogue = read_catalogue(
        "[a]\nbase = fw1906\nheader = 01 02\nheader_free_bits = 00 f0\nheader_pauses = 2\n"
        "trailer = 03\ntrailer_free_bits = 0f\n[b]\nbase = a\nheader =\ntrailer = 04\n");
    const ledsim_chipset_t *a = catalogue_find(catalogue, "a", NULL);
    const ledsim_chipset_t *b = catalogue_find(catalogue, "b", NULL);
    assert_string_equal(b->order, "GRBWWW");
    assert_int_equal(a->header->length, 2);
    assert_memory_equal(a->header->bytes, "\1\2", 2);
    assert_memory_equal(a->header->free_bits, "\0\xf0", 2);
    assert_int_equal(a->header->pauses, 2);
    assert_int_equal(a->trailer->bytes[0], 3);
    assert_null(b->header);
    assert_int_equal(b->trailer->bytes[0], 4);
    assert_int_equal(b->trailer->free_bits[0], 0x0f);
}

TEST(a_base_gives_its_figures_but_not_its_names_or_source)
{
    g_autoptr(catalogue_t) catalogue =
        read_catalogue(BASED "period_max =\n[slow]\nbase = Mine\nt1h_max = 1200\n");
    const ledsim_chipset_t *base = catalogue_find(catalogue, "neopixel", NULL);
    const ledsim_chipset_t *mine = catalogue_find(catalogue, "mine", NULL);
    const ledsim_chipset_t *slow = catalogue_find(catalogue, "slow", NULL);
    assert_ptr_equal(base, ledsim_chipset_find("ws2812b"));
    assert_ptr_equal(catalogue_source(catalogue, base), ledsim_chipset_source(base));
    assert_string_equal(catalogue_source(catalogue, mine)->kind, "user");
    assert_string_equal(slow->family, base->family);
    assert_null(mine->aliases);
    assert_int_equal(slow->t1h.min_ns, base->t1h.min_ns);
    assert_int_equal(slow->period.max_ns, 0);
    assert_int_equal(mine->fastled.t1_ns, base->fastled.t1_ns);
    assert_int_equal(slow->fastled.t1_ns, 0);

    g_autoptr(GError) error = NULL;
    assert_null(catalogue_find(catalogue, "slwo", &error));
    assert_says(error, "did you mean 'slow'");
}

TEST(mistakes_are_refused_by_line)
{
    static const refusal_t cases[] = {
        {"# nothing\n", "defines no chipset"},
        {BASED "t0h_mxa = 400\n", "line 3: unknown key 't0h_mxa'; did you mean 't0h_max'"},
        {"[a]\nbase = ws2821b\n", "line 2: unknown chipset 'ws2821b'; did you mean 'ws2812b'"},
        {"[a]\nbase = a\n", "unknown chipset 'a'"},
        {"[a]\nt0h_max = 400\n", "line 1: [a] has no t1h_min"},
        {BASED "reset_min_us =\n", "has no reset_min_us"},
        {BASED "t0h_min = 0.25\n", "line 3: t0h_min = '0.25' is not from 10 to 4999 ns"},
        {BASED "t0h_min = -250\n", "is not from 10"},
        {BASED "reset_min_us = 280000\n", "is not from 5 to 65535 us"},
        {BASED "t0h_min = 250 V\n", "is no time"},
        {BASED "reset_min_us = 10,000\n", "is ambiguous"},
        {BASED "t0h_min = 600\n", "t0h_min of 600 ns, above its t0h_max of 550 ns"},
        {BASED "t0h_max = 650\n", "cannot tell a 0 from a 1"},
        {BASED "order = RGG\n", "is no order"},
        {BASED "bits_per_channel = 12\n", "must be 8 or 16"},
        {BASED "idle_level = up\n", "must be low or high"},
        {BASED "fastled_t2 =\n", "needs all of"},
        {BASED "preamble = ff\n", "as long as an LED's 3"},
        {BASED "preamble = ff ff ff ff ff\n", "up to 4 bytes"},
        {BASED "trailer = 0102030405060708090a0b0c0d0e0f1011\n", "up to 16 bytes"},
        {BASED "trailer = 1\n", "bytes in hex"},
        {BASED "header = 01\npreamble = 01 02 03\n", "both a preamble and a header"},
        {BASED "trailer_free_bits = ff\n", "trailer_free_bits past the end of its trailer of 0"},
        {BASED "header = 01\nheader_pauses = 2\n", "header_pauses past the end of its header of 1"},
        {BASED "header_pauses = 0\n", "counts of bytes from 1 to 16"},
        {BASED "source_kind = rumour\n", "must be user"},
        {BASED "aliases = neopixel\n", "the name 'neopixel' is taken"},
        {"[WS2812]\nbase = sk6812\n", "add base = ws2812b"},
        {"[a:b]\nbase = sk6812\n", "no space, comma or colon"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        g_autoptr(GError) error = NULL;
        assert_null(catalogue_new(scratch_text(cases[i].text), &error));
        assert_says(error, cases[i].message);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_key_reaches_its_field),
        cmocka_unit_test(headers_and_trailers_are_set_inherited_and_taken_away),
        cmocka_unit_test(a_base_gives_its_figures_but_not_its_names_or_source),
        cmocka_unit_test(mistakes_are_refused_by_line),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
