/* esp_timer. Each timer has a task for its callback, which may therefore block. */
#include "esp_timer.h"

#include "kernel/scheduler.h"

#define TASK_PRIORITY 22
#define MIN_PERIOD_US 50

typedef struct esp_timer {
    esp_timer_create_args_t args;
    espsim_event_t alarm;
    wave_time_t period;
    bool due;
    bool deleted;
} software_timer_t;

int64_t esp_timer_get_time(void)
{
    espsim_spend_time(ESPSIM_CLOCK_READ_TIME);
    return espsim_now() / WAVE_US;
}

static void on_alarm(void *context)
{
    software_timer_t *timer = context;
    if (timer->period)
        espsim_event_set(&timer->alarm, timer->alarm.time + timer->period);
    if (timer->args.dispatch_method == ESP_TIMER_ISR)
        timer->args.callback(timer->args.arg);
    else
        timer->due = true;
}

static void run_callbacks(void *context)
{
    software_timer_t *timer = context;
    for (;;) {
        espsim_block("esp_timer", espsim_flag_is_set, &timer->due, portMAX_DELAY);
        if (timer->deleted)
            vTaskDelete(NULL);
        timer->due = false;
        timer->args.callback(timer->args.arg);
    }
}

esp_err_t esp_timer_create(const esp_timer_create_args_t *create_args,
                           esp_timer_handle_t *out_handle)
{
    if (!create_args || !create_args->callback || !out_handle)
        return ESP_ERR_INVALID_ARG;
    software_timer_t *timer = espsim_alloc(sizeof *timer);
    timer->args = *create_args;
    timer->alarm = (espsim_event_t){on_alarm, timer, .is_interrupt = true};
    espsim_task_t *task = espsim_alloc(sizeof *task);
    *task = (espsim_task_t){"esp_timer", run_callbacks, timer, TASK_PRIORITY, .is_daemon = true};
    espsim_start_task(task);
    *out_handle = timer;
    return ESP_OK;
}

bool esp_timer_is_active(esp_timer_handle_t timer)
{
    return timer && timer->alarm.pending;
}

static esp_err_t start(software_timer_t *timer, uint64_t time_us, bool periodic)
{
    if (!timer)
        return ESP_ERR_INVALID_ARG;
    if (esp_timer_is_active(timer))
        return ESP_ERR_INVALID_STATE;
    wave_time_t time = (wave_time_t)MIN(time_us, WAVE_MAX_TIME / WAVE_US) * WAVE_US;
    timer->period = periodic ? time : 0;
    timer->alarm.is_endless = periodic;
    espsim_event_set(&timer->alarm, espsim_now() + time + espsim_irq_latency());
    return ESP_OK;
}

esp_err_t esp_timer_start_once(esp_timer_handle_t timer, uint64_t timeout_us)
{
    return start(timer, timeout_us, false);
}

esp_err_t esp_timer_start_periodic(esp_timer_handle_t timer, uint64_t period)
{
    return start(timer, MAX(period, MIN_PERIOD_US), true);
}

esp_err_t esp_timer_stop(esp_timer_handle_t timer)
{
    if (!esp_timer_is_active(timer))
        return timer ? ESP_ERR_INVALID_STATE : ESP_ERR_INVALID_ARG;
    espsim_event_cancel(&timer->alarm);
    return ESP_OK;
}

esp_err_t esp_timer_restart(esp_timer_handle_t timer, uint64_t timeout_us)
{
    esp_err_t code = esp_timer_stop(timer);
    if (code != ESP_OK)
        return code;
    return (timer->period ? esp_timer_start_periodic : esp_timer_start_once)(timer, timeout_us);
}

esp_err_t esp_timer_delete(esp_timer_handle_t timer)
{
    if (!timer || esp_timer_is_active(timer))
        return timer ? ESP_ERR_INVALID_STATE : ESP_ERR_INVALID_ARG;
    timer->deleted = timer->due = true;
    return ESP_OK;
}
