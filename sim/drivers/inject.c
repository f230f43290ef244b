#include "drivers/inject.h"

#include "kernel/run_notes.h"

static struct {
    bool armed;
    espsim_injection_t what;
    unsigned skip;
    wave_time_t hang_time;
} injection;
ESPSIM_RUN_STATE(injection);

void espsim_inject(espsim_injection_t what, unsigned skip, wave_time_t hang_time)
{
    espsim_require_run();
    injection.armed = true;
    injection.what = what;
    injection.skip = skip;
    injection.hang_time = hang_time > 0 && hang_time < WAVE_MAX_TIME ? hang_time : ESPSIM_NEVER;
}

esp_err_t espsim_apply_injection(const char *source, wave_time_t *hang)
{
    *hang = 0;
    if (!injection.armed || injection.skip-- > 0)
        return ESP_OK;
    injection.armed = false;
    if (injection.what == ESPSIM_INJECT_FAIL)
        return espsim_refuse(source, ESP_FAIL, "a failure was injected into %s", source);
    *hang = injection.hang_time;
    return ESP_OK;
}
