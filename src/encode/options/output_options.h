/* The options that say where a simulation's waveform goes. */
#ifndef OPTIONS_OUTPUT_OPTIONS_H
#define OPTIONS_OUTPUT_OPTIONS_H

#include "report/report.h"

extern const option_group_t waveform_output_options; /* -o and --check-only */

/* Both are NULL with --check-only. */
typedef struct {
    const char *path;
    wave_sink_t *writer;
} waveform_output_t;

bool waveform_output_open(const options_t *options, waveform_output_t *output, GError **error);
void waveform_output_clear(waveform_output_t *output);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(waveform_output_t, waveform_output_clear)

/* Says what was written, if anything was. */
void report_add_output(report_t *report, const waveform_output_t *output);

#endif
