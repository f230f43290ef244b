#include "job_options.h"

bool job_settings_read(const options_t *options, job_settings_t *settings, GError **error)
{
    *settings = (job_settings_t){.lanes = lanes_from_options(options, error)};
    if (!settings->lanes || !picture_read(options, &settings->picture, error) ||
        !board_settings_read(options, &settings->board, error) ||
        !timing_settings_read(options, &settings->timing, error) ||
        !faults_read(options, &settings->board.chip, &settings->probe, error))
        return false;
    settings->picture.seed = settings->board.chip.faults.seed;
    settings->rules = lanes_rules(settings->lanes);
    return report_read_rules(options, &settings->rules, error);
}
