/* An open capture file, cut down to the chosen channels and read as a stream of edges. */
#ifndef INPUT_INPUT_H
#define INPUT_INPUT_H

#include "wave/reader.h"

/* All zero reads every channel as the file has it. */
typedef struct {
    const char *channels; /* a list for selection_parse(), or NULL for all */
    bool invert;
    bool has_resolution;
    wave_time_t resolution; /* replaces the file's own */
    uint64_t samplerate_hz; /* for a file that states none; 0 if it is not known */
    uint32_t raw_channels;  /* in each sample of a raw binary file; 0 for the default */
    bool has_threshold;
    double threshold_volts; /* for an analog trace */
} input_settings_t;

typedef struct input input_t;

/* Fails if there is no path, or if there are too many channels to give each a decoder. The settings
 * are copied, but their `channels` must outlast the input. */
input_t *input_open(const char *const *paths, size_t count, const input_settings_t *settings,
                    GError **error);
/* Opens a capture with any number of channels, for a caller that decodes none of them. */
input_t *input_open_wide(const char *const *paths, size_t count, const input_settings_t *settings,
                         GError **error);
/* An input of a stream that a wave_tape_new() has taken, which can be pumped and not pulled. */
input_t *input_of_tape(const char *name, wave_sink_t *tape, bool channels_are_chosen);
/* Prints on standard error any notes that were not taken, so that none is lost. */
void input_free(input_t *input);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(input_t, input_free)

/* Moves the notes on how the file was read to the end of a list, such as a report's. */
void input_take_notes(input_t *input, GPtrArray *notes);

/* The usual file endings of every format that can be read, such as ".vcd". NULL past the last. */
const char *input_ending_at(size_t index);

/* Narrows a capture that was opened with all of its channels. `chosen` holds their indexes, as
 * guint in rising order. */
void input_keep_channels(input_t *input, const GArray *chosen);

const input_settings_t *input_settings(const input_t *input);

/* Describes the stream with the settings applied: only the chosen channels, in the order chosen,
 * inverted if that was asked for, and with the given resolution as a stated one. */
const wave_info_t *input_info(const input_t *input);

/* Replaces the resolution, for the passes that follow. */
void input_set_resolution(input_t *input, wave_time_t resolution, wave_resolution_source_t source);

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
