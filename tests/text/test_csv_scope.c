#include "capture.h"

#define SAMPLES 20000
#define STEP_S 4e-9
#define START_S (-4e-5)
#define TRACE "-40000..39996 by 4; "
#define EDGES "=0 -36000 -35648 20000 20800"

static double volts_at(int sample)
{
    bool high = (sample >= 1000 && sample < 1088) || (sample >= 15000 && sample < 15200);
    return 3.3 * high + 0.04 * (sample * 7 % 5 - 2);
}

/* In a row, I stands for the sample's number, V and M for volts and millivolts, N for a channel of
 * noise, and the time is F (rounded to a float), S (four digits) or U (microseconds). */
static void append_row(GString *text, const char *row, int sample)
{
    double seconds = START_S + sample * STEP_S;
    for (; *row; row++) {
        if (*row == 'I')
            g_string_append_printf(text, "%d", sample);
        else if (*row == 'V' || *row == 'M')
            g_string_append_printf(text, "%.2e", volts_at(sample) * (*row == 'M' ? 1000 : 1));
        else if (*row == 'N')
            g_string_append_printf(text, "%.2e", 0.08 * (sample * 3 % 4));
        else if (*row == 'F' || *row == 'S')
            g_string_append_printf(text, "%.*e", *row == 'F' ? 9 : 3, (float)seconds);
        else if (*row == 'U')
            g_string_append_printf(text, "%.6f", seconds * 1e6);
        else
            g_string_append_c(text, *row);
    }
}

static GString *make_trace(const char *header, const char *row)
{
    GString *text = g_string_new(header);
    for (int sample = 0; sample < SAMPLES; sample++)
        append_row(text, row, sample);
    return text;
}

TEST(every_makers_layout_gives_the_same_edges)
{
    static const struct {
        const char *header, *row, *expected;
    } cases[] = {
        {"X,CH1,CH2,Start,Increment,\r\nSequence,Volt,Volt,-4.000000e-05,4.000000e-09\r\n",
         "I,V,N,\r\n", TRACE "CH1" EDGES "; CH2=0"},
        {"X,CH1,\nSecond,Volt,\n", "F,V,\n", TRACE "CH1" EDGES},
        {",CH1,CH2\nSecond,Volt,Volt\n", "F,N,V\n", TRACE "CH1=0; CH2" EDGES},
        {"X,CH 1 (V)\n", "F,V\n", TRACE "CH 1 (V)" EDGES},
        {"\"Time Base\",5 us\n\"Points\",20000\n\"Time (s)\",\"Voltage (V)\"\n", "F,V\n",
         TRACE "Voltage (V)" EDGES},
        {"CH1V,CH2V,t0 =-4.0e-05, tInc = 4.0e-09,\n", "V,N,,\n", TRACE "CH1V" EDGES "; CH2V=0"},
        {"Record Length,Analog:20000\nSample Interval,CH1:0.0000000040000\nHorizontal Units,us,,,\n"
         "Horizontal Scale,5.0000000000,,,\nSource,CH1\nSecond,Volt\n",
         " F,V\n", TRACE "CH1" EDGES},
        {"Model,MSO\n\nSample Interval,4e-09,\nRecord Length,20000,\n,,\nVertical Scale,1,2\n"
         "Label,,\nTIME,CH1,CH2\n",
         "S,V,N\n", TRACE "CH1" EDGES "; CH2=0"},
        {"TIME,CH1\n", "S,V\n", TRACE "CH1" EDGES},
        {"Time,Channel A\n(us),(mV)\n\n", "U,M\n", TRACE "Channel A" EDGES},
        {"x-axis,1,2\nsecond,Volt,Volt\n", "F,V,N\n", TRACE "1" EDGES "; 2=0"},
        {"Trigger [s],Time [s],Channel 0\n", "0.000,F,V\n", TRACE "Channel 0" EDGES},
        {"Time,LED_S,Time,CH2\n", "F,V,F,N\n", TRACE "LED_S" EDGES "; CH2=0"},
        {"Memory Length,20000,\nSource,CH1,\nVertical Units,V,\nLabel, ,\nHorizontal Units,S,\n"
         "Sampling Period,4.000E-09,\nMode,Detail,\nWaveform Data,\n",
         "F,V,\n", TRACE "CH1" EDGES},
        {"Source,CH1,\nSampling Period,4.000E-09,\nTime,01-Mar-26 10:00:00,\nWaveform Data,\n",
         "F,V,\n", TRACE "CH1" EDGES},
        {"Source,CH1,Source,CH2,\nVertical Units,V,Vertical Units,V,\nTime, ,Time, ,\n"
         "Mode,Detail,Mode,Detail,\nWaveform Data,,Waveform Data,\n",
         "F,V,F,N,\n", TRACE "CH1" EDGES "; CH2=0"},
        {"Source,CH1,\nSampling Period,4.0E-09,\nTime, ,\nMode,Fast,\nWaveform Data,\n", "M,\n",
         "0..79996 by 4; CH1=0 4000 4352 60000 60800"},
        {"Record Length,20000,,Source,CH1\nSample Interval,CH1:0.000000004,,Second,Volt\n",
         ",,,F,V\n", TRACE "CH1" EDGES},
        {"; Channels (1/2)\n; Sample rate: 250 MHz\n 0 (Unit: mV)\n", "M\n",
         "0..79996 by 4; 0 (Unit: mV)=0 4000 4352 60000 60800"},
        {"", " F  V \n", TRACE "D0" EDGES},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        g_autoptr(GString) text = make_trace(cases[i].header, cases[i].row);
        assert_capture(text->str, cases[i].expected);
    }
}

TEST(settings_may_stand_beside_the_data)
{
    static const char *const settings[] = {"Record Length,2.0e+04", "Sample Interval,4.0e-09", ",",
                                           "Source,CH2", "Vertical Units,V"};
    static const char *const traces[][3] = {
        {",,  F,  V,\n", NULL, TRACE "CH2" EDGES},
        {",,F,N,", ",,F,V\n", TRACE "CH2=0; CH2#2" EDGES},
        {",,F,N,,", ",,F,V,\n", TRACE "CH2=0; CH2#2" EDGES},
    };
    for (size_t i = 0; i < COUNT_OF(traces); i++) {
        g_autoptr(GString) text = g_string_new(NULL);
        for (int sample = 0; sample < SAMPLES; sample++) {
            for (size_t block = 0; block < 2 && traces[i][block]; block++) {
                g_string_append(text, (size_t)sample < COUNT_OF(settings) ? settings[sample] : ",");
                append_row(text, traces[i][block], sample);
            }
        }
        assert_capture(text->str, traces[i][2]);
    }
}

TEST(a_trace_whose_pulses_are_all_over_range_is_not_taken_for_noise)
{
    assert_capture("Time,A\n(ns),(V)\n0,0.01\n10,-0.02\n20,∞\n30,∞\n40,0.03\n50,0.02\n",
                   "0..50 by 10; A=0 20 40");
    assert_capture("Time,A\n(ns),(V)\n0,-∞\n10,-∞\n20,∞\n30,∞\n40,-∞\n", "0..40 by 10; A=0 20 40");
}

TEST(a_trace_that_skips_samples_is_that_much_coarser)
{
    assert_capture("X,A,Start,Increment\nSequence,Volt,0,1e-9\n0,0.1\n50,3.3\n100,3.2\n150,0.0\n",
                   "0..150 by 50; A=0 50 150");
}

TEST(a_localised_picoscope_export_may_be_over_range)
{
    assert_capture("Zeit;Kanal A\n(us);(V)\n\n0,00;0,01\n0,01;-0,02\n0,02;∞\n0,03;3,31\n0,04;3,28\n"
                   "0,05;-∞\n0,06;0,02\n",
                   "0..60 by 10; Kanal A=0 20 50");
}

TEST(the_threshold_is_in_volts_whatever_the_files_unit)
{
    g_autoptr(GString) text = make_trace("Time (us),A (mV)\n", "U,M\n");
    wave_read_options_t options = {.has_threshold = true, .threshold_volts = 2.5};
    assert_capture_with(&options, text->str, TRACE "A (mV)" EDGES);
    options.threshold_volts = 4;
    assert_capture_with(&options, text->str, TRACE "A (mV)=0");
}

TEST(uneven_samples_resolve_as_finely_as_the_widest_step_at_an_edge)
{
    assert_capture("time\tV(out)\n0\t0.01\n1.000e-6\t0.02\n1.004e-6\t3.2\n1.300e-6\t3.3\n"
                   "1.309e-6\t0.1\n5.000e-6\t0.0\n",
                   "0..5000 by 10?; V(out)=0 1004 1309");
}

TEST(a_channel_that_was_sampled_more_slowly_sets_the_resolution)
{
    assert_capture("Time [ns],A,B\n0,0.1,0.1\n10,3.3,\n20,3.2,3.3\n30,0.0,\n40,0.1,3.2\n50,0.1,\n",
                   "0..50 by 20?; A=0 10 30; B=0 20 x50");
}

TEST(a_sample_that_is_no_number_is_unknown_or_refused)
{
    assert_capture("Time [ns],A\n0,0.1\n10,3.3\n20,NaN\n30,3.2\n40,0.0\n",
                   "0..40 by 10; A=0 10 x20 x30 40");
    g_autoptr(GError) error = NULL;
    g_autofree char *got =
        describe(scratch_text("Time [ns],A\n0,0.1\n10,3.3.\n20,0\n"), NULL, &error);
    assert_says(error, "line 3: A is '3.3.', which is no voltage");
    assert_null(got);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_makers_layout_gives_the_same_edges),
        cmocka_unit_test(settings_may_stand_beside_the_data),
        cmocka_unit_test(a_trace_whose_pulses_are_all_over_range_is_not_taken_for_noise),
        cmocka_unit_test(a_trace_that_skips_samples_is_that_much_coarser),
        cmocka_unit_test(a_localised_picoscope_export_may_be_over_range),
        cmocka_unit_test(the_threshold_is_in_volts_whatever_the_files_unit),
        cmocka_unit_test(uneven_samples_resolve_as_finely_as_the_widest_step_at_an_edge),
        cmocka_unit_test(a_channel_that_was_sampled_more_slowly_sets_the_resolution),
        cmocka_unit_test(a_sample_that_is_no_number_is_unknown_or_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
