/* Durations, pins and bus stalls as users type them, for the ready-made main and the ledsim command
 * alike. This header is not installed, and may change. */
#ifndef ESPSIM_PARSE_H
#define ESPSIM_PARSE_H

#include "espsim/espsim.h"

/* Each returns false unless the whole text is such a value. The caller words the error. */

/* A time that is not negative, such as "2.5us" or "0". */
bool espsim_parse_duration(const char *text, wave_time_t *duration);

/* "4" or "GPIO4". Whether a chip has that pin is for espsim_check_pin to say. */
bool espsim_parse_pin(const char *text, int *gpio);

/* Appends a list such as "4-7,15" to an array of int. A range may run either way. */
bool espsim_parse_pins(const char *text, GArray *gpios);

/* A length and a start, such as "20us@1ms" or "20us@start". Sets only the stall. */
bool espsim_parse_stall(const char *text, espsim_faults_t *faults);

/* The pins of a recording. */
typedef struct {
    size_t count;
    int gpios[WAVE_GROUP_CHANNELS];
} espsim_pins_t;

/* These two word their own errors. The text is the value of --pins, and may be NULL for none. */
bool espsim_read_pins(const char *text, espsim_pins_t *pins, GError **error);
bool espsim_pins_from_mask(uint64_t gpios, espsim_pins_t *pins, GError **error);

/* Sets psram_hz from the value of --psram-speed, such as "40MHz" or "40", if the config's chip has
 * that speed. It too words its own error. */
bool espsim_read_psram_speed(const char *text, espsim_config_t *config, GError **error);

#endif
