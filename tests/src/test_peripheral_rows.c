/* The real table of peripherals, against the ports that it describes. */
#include "encode/board.h"
#include "testing.h"

typedef struct {
    board_t board;
    bool opened;
    bool matches_port;
} trial_t;

static void init_ports(void *user)
{
    trial_t *trial = user;
    trial->opened = trial->matches_port = true;
    for (unsigned i = 0; i < trial->board.bus_count; i++) {
        const bus_t *bus = &trial->board.buses[i];
        ledsim_esp_config_t config = board_port_config(&trial->board, bus);
        ledsim_esp_port_t port;
        trial->opened &= bus->peripheral->init(&port, &config) == LEDSIM_OK;
        trial->matches_port &= port.port.can_idle_high == bus->peripheral->can_idle_high;
    }
}

/* The row's lanes come from the simulator's chips, and the port's from the firmware's. */
static void assert_ports_take_every_lane(const peripheral_t *peripheral, const espsim_chip_t *chip)
{
    unsigned lanes = peripheral->max_lanes(chip);
    assert_in_range(lanes, 1, MAX_JOB_LANES);
    board_settings_t settings = {
        .peripheral = peripheral, .chip = espsim_default_config(chip), .spare_pin = NO_PIN};
    trial_t trial = {.opened = false};
    assert_true(board_init(&trial.board, &settings, lanes, NULL));
    unsigned next_lane = 0;
    for (unsigned i = 0; i < trial.board.bus_count; i++) {
        assert_int_equal(trial.board.buses[i].first_lane, next_lane);
        assert_non_null(trial.board.buses[i].peripheral->cycles_per_wire_byte);
        next_lane += trial.board.buses[i].lane_count;
    }
    assert_int_equal(next_lane, lanes);
    espsim_result_t result;
    assert_int_equal(espsim_run(&settings.chip, init_ports, &trial, &result), ESPSIM_FINISHED);
    assert_true(trial.opened);
    assert_true(trial.matches_port);
}

TEST(every_row_agrees_with_its_port_on_every_chip)
{
    for (size_t i = 0; peripheral_at(i); i++) {
        for (size_t k = 0; espsim_chip_at(k); k++) {
            if (peripheral_at(i)->max_lanes(espsim_chip_at(k)))
                assert_ports_take_every_lane(peripheral_at(i), espsim_chip_at(k));
        }
    }
}

TEST(every_row_has_its_own_rank_and_a_default_chip_that_has_it)
{
    assert_string_equal(peripheral_name_at(0), "i80");
    for (size_t i = 0; peripheral_at(i); i++) {
        const peripheral_t *peripheral = peripheral_at(i);
        const espsim_chip_t *chip = espsim_chip_find(peripheral->default_chip);
        assert_true(chip && peripheral->max_lanes(chip) > 0);
        assert_true(i == 0 || peripheral_at(i - 1)->rank < peripheral->rank);
        assert_int_equal(!peripheral->options, !peripheral->read_options);
        assert_int_equal(!peripheral->stretch_slots, !peripheral->stretch_note);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_row_agrees_with_its_port_on_every_chip),
        cmocka_unit_test(every_row_has_its_own_rank_and_a_default_chip_that_has_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
