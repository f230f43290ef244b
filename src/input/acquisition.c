#include "acquisition.h"

#include "cli/failure.h"
#include "cli/terminal.h"
#include "selection.h"
#include "sigrok/loader.h"
#include "sigrok/recorder.h"
#include "wave/sinks.h"

#include <signal.h>
#include <time.h>

#define MAX_WARNINGS 5
#define REPEAT_GRACE_MS 2000

static volatile sig_atomic_t interrupted;

typedef struct {
    const sigrok_module_t *sigrok;
    sigrok_device_t *device;
    recorder_t *recorder;
    acquired_t *acquired;
} session_t;

/* A second signal must end even a driver that hangs. But one that follows at once, from a double
 * key press or from timeout(1), is ignored, so that the capture is still saved. */
static void note_interrupt(int number)
{
    static int64_t first_ms;
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    int64_t now_ms = (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
    if (!interrupted) {
        first_ms = now_ms;
        interrupted = 1;
    } else if (now_ms - first_ms >= REPEAT_GRACE_MS) {
        signal(number, SIG_DFL);
        raise(number);
    }
}

static void catch_interrupts(bool wanted)
{
    struct sigaction action = {.sa_handler = wanted ? note_interrupt : SIG_DFL,
                               .sa_flags = SA_RESTART};
    sigfillset(&action.sa_mask);
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
}

static void show_saving(double fraction)
{
    progress_show("Saving", fraction);
}

static bool should_stop(void *context)
{
    const session_t *session = context;
    uint64_t samples = recorder_sample_count(session->recorder);
    progress_show("Recording (Ctrl-C stops)",
                  (double)samples / (double)session->acquired->samples_wanted);
    return interrupted || samples == session->acquired->samples_wanted;
}

static void keep_warning(void *context, const char *message)
{
    GPtrArray *warnings = ((session_t *)context)->acquired->warnings;
    if (warnings->len < MAX_WARNINGS &&
        !g_ptr_array_find_with_equal_func(warnings, message, g_str_equal, NULL))
        g_ptr_array_add(warnings, g_strdup(message));
}

static bool choose_channels(const session_t *session, const char *list, GError **error)
{
    const char *const *names = session->sigrok->device_channels(session->device);
    guint count = g_strv_length((char **)names);
    g_autofree wave_channel_t *channels = g_new(wave_channel_t, count);
    for (guint i = 0; i < count; i++)
        channels[i] = (wave_channel_t){.name = names[i], .full_name = names[i]};
    g_autoptr(GArray) chosen =
        selection_parse(list, &(wave_info_t){.channel_count = count, .channels = channels}, error);
    if (!chosen)
        return false;

    bool *wanted = g_new0(bool, count);
    GString *by_name = g_string_new(NULL);
    for (guint i = 0; i < chosen->len; i++) {
        guint channel = g_array_index(chosen, guint, i);
        wanted[channel] = true;
        g_string_append_printf(by_name, "%s%s", i ? "," : "", names[channel]);
    }
    session->acquired->channels = g_string_free(by_name, FALSE);
    bool ok = true;
    for (guint i = 0; ok && i < count; i++)
        ok = wanted[i] || session->sigrok->device_disable(session->device, i, error);
    g_free(wanted);
    return ok;
}

static bool check_driver(const sigrok_module_t *sigrok, const char *name, GError **error)
{
    g_auto(GStrv) known = sigrok->list_drivers(error);
    if (!known)
        return false;
    for (char **driver = known; *driver; driver++)
        if (g_ascii_strcasecmp(*driver, name) == 0)
            return true;
    fail_unknown(error, "driver", name, (const char *const *)known);
    return false;
}

static bool fail_empty(const acquired_t *acquired, GError **error)
{
    if (acquired->interrupted)
        return FAIL(error, "stopped before %s sent any samples", acquired->device);
    return FAIL(error, "%s sent no samples: %s", acquired->device,
                acquired->warnings->len ? (char *)acquired->warnings->pdata[0]
                                        : "try a lower --samplerate, or fewer --channels");
}

static bool record(session_t *session, uint64_t samplerate_hz, GError **error)
{
    acquired_t *acquired = session->acquired;
    sigrok_acquisition_t request = {samplerate_hz, acquired->samples_wanted, should_stop,
                                    keep_warning, session};
    catch_interrupts(true);
    bool ok = session->sigrok->acquire(session->device, &request,
                                       recorder_receiver(session->recorder), error);
    progress_clear();
    acquired->interrupted = interrupted;
    acquired->samples = recorder_sample_count(session->recorder);
    ok = ok && (acquired->samples ? recorder_finish(session->recorder, error)
                                  : fail_empty(acquired, error));
    if (!acquired->interrupted)
        catch_interrupts(false);
    return ok;
}

bool acquire(const acquisition_t *acquisition, acquired_t *acquired, GError **error)
{
    __int128 samples = ((__int128)acquisition->duration * acquisition->samplerate_hz + WAVE_S - 1);
    *acquired = (acquired_t){.samples_wanted = (uint64_t)(samples / WAVE_S),
                             .warnings = g_ptr_array_new_with_free_func(g_free)};
    g_auto(GStrv) words = g_strsplit(acquisition->driver, ":", -1);
    const sigrok_module_t *sigrok = sigrok_load(error);
    if (!sigrok || !check_driver(sigrok, words[0], error))
        return false;
    g_autoptr(wave_sink_t) writer = wave_writer_new(acquisition->path, error);
    if (!writer)
        return false;
    wave_writer_on_progress(writer, show_saving);
    g_autoptr(recorder_t) recorder = recorder_new(writer, acquired->samples_wanted);
    sigrok_device_t *device = sigrok->device_open(words[0], (const char *const *)words + 1, error);
    if (!device)
        return false;
    acquired->device = g_strdup(sigrok->device_title(device));
    session_t session = {sigrok, device, recorder, acquired};
    bool ok = (!acquisition->channels || choose_channels(&session, acquisition->channels, error)) &&
              record(&session, acquisition->samplerate_hz, error);
    sigrok->device_close(device);
    return ok;
}

void acquired_clear(acquired_t *acquired)
{
    g_free(acquired->device);
    g_free(acquired->channels);
    g_clear_pointer(&acquired->warnings, g_ptr_array_unref);
}
