/* How notes are counted, timed and dropped. */
#include "bench.h"

#include "kernel/run_notes.h"

ON_CHIP(repeat_a_note)
{
    static const int pauses[] = {5, 9, 7, 1};
    esp_rom_delay_us(100);
    bench_record(1);
    for (size_t i = 0; i < COUNT_OF(pauses); i++) {
        esp_rom_delay_us(10);
        ESPSIM_NOTE(GAP, INFO, i < 3 ? "spi2" : "spi3", pauses[i], "a pause of %d", pauses[i]);
    }
}

TEST(each_source_keeps_its_worst_repeat_on_the_recordings_time_line)
{
    bench_run_on("esp32s3", repeat_a_note);
    assert_int_equal(bench.result.note_count, 2);
    const espsim_note_t *worst = bench_note(ESPSIM_NOTE_GAP, "a pause of 9");
    assert_int_equal(worst->count, 3);
    assert_int_equal(worst->time, 20 * WAVE_US);
    assert_int_equal(worst->first_time, 10 * WAVE_US);
    assert_string_equal(bench_note(ESPSIM_NOTE_GAP, "a pause of 1")->source, "spi3");
}

ON_CHIP(overfill_notes)
{
    for (int gpio = 0; gpio < ESPSIM_MAX_NOTES; gpio++)
        ESPSIM_NOTE(PIN, WARNING, "gpio", gpio, "GPIO%d", gpio);
    ESPSIM_NOTE(UNDERRUN, ERROR, "i80", 0, "an error");
    ESPSIM_NOTE(GAP, INFO, "i80", 0, "a remark");
}

TEST(an_error_is_kept_when_the_notes_are_full)
{
    bench_run_on("esp32s3", overfill_notes);
    assert_int_equal(bench.result.note_count, ESPSIM_MAX_NOTES);
    bench_note(ESPSIM_NOTE_UNDERRUN, "an error");
    assert_no_note(ESPSIM_NOTE_GAP);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_source_keeps_its_worst_repeat_on_the_recordings_time_line),
        cmocka_unit_test(an_error_is_kept_when_the_notes_are_full),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
