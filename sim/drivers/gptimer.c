/* The general-purpose timer, with which firmware paces its frames. */
#include "driver/gptimer.h"

#include "kernel/run_notes.h"
#include "kernel/scheduler.h"

#define NAME "gptimer"

typedef enum {
    STATE_NEW,
    STATE_ENABLED,
    STATE_RUNNING,
} state_t;

typedef struct gptimer_t {
    state_t state;
    uint32_t resolution_hz;
    uint64_t count; /* at the time `since` */
    wave_time_t since;
    bool has_alarm;
    gptimer_alarm_config_t alarm;
    gptimer_alarm_cb_t on_alarm;
    void *user_data;
    espsim_event_t match, interrupt;
} gptimer_t;

static uint64_t count_now(const gptimer_t *timer)
{
    double elapsed = timer->state == STATE_RUNNING ? (double)(espsim_now() - timer->since) : 0;
    return timer->count + (uint64_t)(elapsed * timer->resolution_hz / (double)WAVE_S);
}

/* An alarm that the count has already passed goes off at once. */
static void count_from(gptimer_t *timer, uint64_t count)
{
    timer->count = count;
    timer->since = espsim_now();
    espsim_event_cancel(&timer->match);
    if (timer->state != STATE_RUNNING || !timer->has_alarm)
        return;
    uint64_t ticks = timer->alarm.alarm_count - MIN(count, timer->alarm.alarm_count);
    double time = (double)ticks * (double)WAVE_S / timer->resolution_hz;
    timer->match.is_endless = timer->alarm.flags.auto_reload_on_alarm;
    espsim_event_set(&timer->match, espsim_now() + (wave_time_t)MIN(time, (double)WAVE_MAX_TIME));
}

static void on_match(void *context)
{
    gptimer_t *timer = context;
    timer->has_alarm = timer->alarm.flags.auto_reload_on_alarm;
    if (timer->has_alarm)
        count_from(timer, timer->alarm.reload_count);
    espsim_raise(&timer->interrupt);
}

static void on_interrupt(void *context)
{
    gptimer_t *timer = context;
    gptimer_alarm_event_data_t event = {count_now(timer), timer->alarm.alarm_count};
    if (timer->on_alarm)
        timer->on_alarm(timer, &event, timer->user_data);
}

static esp_err_t refuse_argument(const char *call)
{
    return espsim_refuse(NAME, ESP_ERR_INVALID_ARG, "%s was given an argument that is not valid",
                         call);
}

static esp_err_t require(const gptimer_t *timer, state_t state, const char *call)
{
    static const char *const names[] = {"disabled", "enabled and stopped", "running"};
    if (!timer)
        return refuse_argument(call);
    if (timer->state != state)
        return espsim_refuse(NAME, ESP_ERR_INVALID_STATE, "%s needs a timer that is %s", call,
                             names[state]);
    return ESP_OK;
}

static esp_err_t change_state(gptimer_t *timer, state_t from, state_t to, const char *call)
{
    esp_err_t code = require(timer, from, call);
    if (code == ESP_OK) {
        uint64_t count = count_now(timer);
        timer->state = to;
        count_from(timer, count);
    }
    return code;
}

esp_err_t gptimer_new_timer(const gptimer_config_t *config, gptimer_handle_t *ret_timer)
{
    if (!config || !ret_timer || !config->resolution_hz)
        return refuse_argument(__func__);
    if (config->direction != GPTIMER_COUNT_UP)
        espsim_not_simulated("a timer that counts down");
    gptimer_t *timer = *ret_timer = espsim_alloc(sizeof *timer);
    timer->resolution_hz = config->resolution_hz;
    timer->match = (espsim_event_t){.fire = on_match, .context = timer};
    timer->interrupt = (espsim_event_t){on_interrupt, timer, .is_interrupt = true};
    return ESP_OK;
}

esp_err_t gptimer_del_timer(gptimer_handle_t timer)
{
    esp_err_t code = require(timer, STATE_NEW, __func__);
    if (code == ESP_OK) {
        espsim_event_cancel(&timer->interrupt);
        espsim_free(timer);
    }
    return code;
}

esp_err_t gptimer_register_event_callbacks(gptimer_handle_t timer,
                                           const gptimer_event_callbacks_t *cbs, void *user_data)
{
    if (!timer || !cbs)
        return refuse_argument(__func__);
    esp_err_t code = timer->on_alarm ? ESP_OK : require(timer, STATE_NEW, __func__);
    if (code == ESP_OK) {
        timer->on_alarm = cbs->on_alarm;
        timer->user_data = user_data;
    }
    return code;
}

esp_err_t gptimer_set_alarm_action(gptimer_handle_t timer, const gptimer_alarm_config_t *config)
{
    if (!timer || (config && config->flags.auto_reload_on_alarm &&
                   config->alarm_count == config->reload_count))
        return refuse_argument(__func__);
    if (config && config->flags.auto_reload_on_alarm && config->alarm_count < config->reload_count)
        espsim_not_simulated("an alarm that reloads a count beyond itself");
    timer->has_alarm = config != NULL;
    if (config)
        timer->alarm = *config;
    count_from(timer, count_now(timer));
    return ESP_OK;
}

esp_err_t gptimer_set_raw_count(gptimer_handle_t timer, uint64_t value)
{
    if (!timer)
        return refuse_argument(__func__);
    count_from(timer, value);
    return ESP_OK;
}

esp_err_t gptimer_get_raw_count(gptimer_handle_t timer, uint64_t *value)
{
    if (!timer || !value)
        return refuse_argument(__func__);
    espsim_spend_time(ESPSIM_CLOCK_READ_TIME);
    *value = count_now(timer);
    return ESP_OK;
}

esp_err_t gptimer_enable(gptimer_handle_t timer)
{
    return change_state(timer, STATE_NEW, STATE_ENABLED, __func__);
}

esp_err_t gptimer_disable(gptimer_handle_t timer)
{
    return change_state(timer, STATE_ENABLED, STATE_NEW, __func__);
}

esp_err_t gptimer_start(gptimer_handle_t timer)
{
    return change_state(timer, STATE_ENABLED, STATE_RUNNING, __func__);
}

esp_err_t gptimer_stop(gptimer_handle_t timer)
{
    return change_state(timer, STATE_RUNNING, STATE_ENABLED, __func__);
}
