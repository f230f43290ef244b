#include "input_options.h"

#define MAX_VOLTS 1000.0
#define MAX_RAW_CHANNELS 256

const option_group_t input_options = {
    "Capture",
    (const option_t[]){
        {"channels", 0, "LIST",
         "Read only these channels: names, indexes from 0, or ranges such as 0-3"},
        {"invert", 0, NULL, "The probe saw the line upside down"},
        {"resolution", 0, "TIME", "How finely the edges are known, in place of the file's own"},
        {"samplerate", 0, "RATE", "The sample rate of a file that states none"},
        {"raw-channels", 0, "N", "The channels in each sample of a raw binary file (default 8)"},
        {"threshold", 0, "VOLTS", "The logic level of an analog trace (default: found from it)"},
        {0},
    },
};

bool input_settings_read(const options_t *options, input_settings_t *settings, GError **error)
{
    *settings = (input_settings_t){.channels = option_text(options, "channels"),
                                   .invert = option_given(options, "invert"),
                                   .has_resolution = option_given(options, "resolution"),
                                   .has_threshold = option_given(options, "threshold")};
    return option_time(options, "resolution", 0, WAVE_S, &settings->resolution, error) &&
           option_rate(options, "samplerate", 1, WAVE_MAX_RATE_HZ, &settings->samplerate_hz,
                       error) &&
           option_count(options, "raw-channels", 1, MAX_RAW_CHANNELS, &settings->raw_channels,
                        error) &&
           option_number(options, "threshold", -MAX_VOLTS, MAX_VOLTS, &settings->threshold_volts,
                         error);
}
