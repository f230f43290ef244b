/* A new row is all that the command needs. This links a table with a made-up peripheral, which
 * has an option and refusals of its own, in place of the real table. */
#include "encode/checked_run.h"
#include "encode/options/job_options.h"
#include "encode/planner/choices.h"
#include "testing.h"

extern const peripheral_t i80_peripheral;
extern const peripheral_t parlio_peripheral;

static unsigned max_lanes(const espsim_chip_t *chip)
{
    return parlio_peripheral.max_lanes(chip);
}

static bool read_options(const options_t *options, ledsim_esp_config_t *config, GError **error)
{
    uint32_t pin = 0;
    bool ok = option_count(options, "toy-clock-pin", 1, 20, &pin, error);
    config->clock_pin = (int)pin;
    return ok;
}

static bool check(const espsim_chip_t *chip, unsigned lanes, const ledsim_esp_config_t *config,
                  GError **error)
{
    return lanes <= 2 || config->clock_pin ||
           FAIL(error, "the %s needs a clock pin; give --toy-clock-pin", chip->title);
}

static char *explain_refusal(ledsim_status_t status, const ledsim_plan_t *plan G_GNUC_UNUSED)
{
    return status == LEDSIM_ERR_CLOCK ? g_strdup("the toy is too slow") : NULL;
}

static const peripheral_t toy_peripheral = {
    .name = "toy",
    .help_note = "for play",
    .default_chip = "esp32h2",
    .max_lanes = max_lanes,
    .options = (const option_t[]){{"toy-clock-pin", 0, "N", "Where the clock goes"}, {0}},
    .read_options = read_options,
    .check = check,
    .init = ledsim_esp_parlio_init,
    .can_idle_high = true,
    .cycles_per_wire_byte = parallel_cycles_per_wire_byte,
    .explain_refusal = explain_refusal,
};

const peripheral_t *peripheral_at(size_t index)
{
    static const peripheral_t *const table[] = {&i80_peripheral, &toy_peripheral};
    return index < COUNT_OF(table) ? table[index] : NULL;
}

static const option_group_t *const groups[] = {JOB_OPTION_GROUPS, NULL};

/* The options are freed before the settings are used, as they are for a scenario. */
static bool read_settings(const char *line, job_settings_t *settings, GError **error)
{
    g_auto(GStrv) words = g_strsplit(line, " ", -1);
    g_autoptr(options_t) options = options_new(groups);
    return options_parse(options, (const char *const *)words, error) &&
           job_settings_read(options, settings, error);
}

static void assert_refused(const char *line, const char *message)
{
    g_auto(job_settings_t) settings = {0};
    g_autoptr(GError) error = NULL;
    job_t job;
    run_t run;
    if (read_settings(line, &settings, &error) && job_init(&job, &settings, &error))
        report_free(run_and_check(&job, NULL, &run, &error));
    const char *given = error ? error->message : "";
    assert_string_equal(g_str_has_suffix(given, message) ? message : given, message);
}

TEST(it_runs_on_its_default_chip_with_its_own_option)
{
    g_auto(job_settings_t) settings = {0};
    job_t job;
    run_t run;
    assert_true(read_settings("--peripheral toy --pins 3-5 --toy-clock-pin 10", &settings, NULL));
    assert_true(job_init(&job, &settings, NULL));
    assert_string_equal(job.board.chip.chip->name, "esp32h2");
    assert_int_equal(board_port_config(&job.board, &job.board.buses[0]).clock_pin, 10);
    g_autoptr(report_t) report = run_and_check(&job, NULL, &run, NULL);
    assert_true(report && report_verdict(report) == WS_PASS);
}

TEST(help_has_its_name_and_its_option)
{
    g_autoptr(options_t) options = options_new(groups);
    g_autofree char *help = options_find(options, "peripheral")->make_help();
    assert_true(g_str_has_prefix(help, "i80 (default), or toy for play."));
    assert_true(options_know(options, "toy-clock-pin"));
}

TEST(its_own_refusals_reach_the_user)
{
    assert_refused("--toy-clock-pin 10", "--toy-clock-pin is only for --peripheral toy");
    assert_refused("--peripheral toy --toy-clock-pin 21", "from 1 to 20, not '21'");
    assert_refused("--peripheral toy --lanes 3", "needs a clock pin; give --toy-clock-pin");
    assert_refused("--peripheral toy --clock 200MHz", "the toy is too slow");
}

TEST(advice_names_it)
{
    assert_refused("--chip esp32c6 --peripheral i80",
                   "has no i80 peripheral; try --peripheral toy");
    assert_refused("--chipset tm1814", "between frames; try --peripheral toy");
    assert_refused("--chip esp32c3", "--chip esp32s3 --peripheral i80 has up to 16");
    assert_refused("--peripheral tou", "did you mean 'toy'?");
}

TEST(the_planner_tries_it_and_gives_its_refusal_as_a_reason)
{
    g_auto(job_settings_t) two = {0};
    assert_true(read_settings("--chip esp32h2 --leds 2 --lanes 2", &two, NULL));
    g_autoptr(choices_t) found = find_choices(&two, true, NULL);
    assert_true(found->choices->len > 0);
    assert_ptr_equal(g_array_index(found->choices, choice_t, 0).peripheral, &toy_peripheral);

    g_auto(job_settings_t) three = {0};
    assert_true(read_settings("--chip esp32h2 --leds 2 --lanes 3", &three, NULL));
    g_autoptr(choices_t) none = find_choices(&three, true, NULL);
    assert_int_equal(none->rejections->len, 2);
    assert_string_equal(g_array_index(none->rejections, rejection_t, 1).reason,
                        "the ESP32-H2 needs a clock pin");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_runs_on_its_default_chip_with_its_own_option),
        cmocka_unit_test(help_has_its_name_and_its_option),
        cmocka_unit_test(its_own_refusals_reach_the_user),
        cmocka_unit_test(advice_names_it),
        cmocka_unit_test(the_planner_tries_it_and_gives_its_refusal_as_a_reason),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
