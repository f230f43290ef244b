/* The capture that a command reads: its options, its channels, and its way to a sink. */
#ifndef INPUT_INPUT_H
#define INPUT_INPUT_H

#include "cli/options.h"
#include "wave/reader.h"

/* --samplerate, --threshold, --resolution, --invert and --channels. */
extern const option_group_t input_options;

typedef struct input input_t;

/* `options` must have the group above. Fails where there is no path, or where there are too many
 * channels to give each a decoder. */
input_t *input_open(const char *const *paths, size_t count, const options_t *options,
                    GError **error);
/* The same for any number of channels. */
input_t *input_open_wide(const char *const *paths, size_t count, const options_t *options,
                         GError **error);
void input_free(input_t *input);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(input_t, input_free)

/* The stream with the options applied: it has only the channels that --channels names, in that
 * order, --invert has turned them over, and --resolution is its resolution, as a stated one. */
const wave_info_t *input_info(const input_t *input);

/* For messages and titles: the first path, or "standard input". */
const char *input_name(const input_t *input);

/* Gives the whole stream to the sink, from begin to end, with a progress bar on a terminal. It may
 * be called again, for another pass. */
bool input_pump(input_t *input, wave_sink_t *sink, GError **error);

/* For a caller that pulls, as from two captures at once: see wave_read and wave_end_time. */
bool input_read(input_t *input, const wave_change_t **changes, size_t *count, GError **error);
bool input_rewind(input_t *input, GError **error);
wave_time_t input_end_time(const input_t *input);

#endif
