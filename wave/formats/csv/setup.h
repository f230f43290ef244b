/* What an instrument states above or beside its data. */
#ifndef WAVE_CSV_SETTINGS_H
#define WAVE_CSV_SETTINGS_H

#include "formats/csv/head.h"

typedef struct {
    double period_ps; /* of a sample, or 0 */
    double start_ps;  /* the time of sample 0 */
    bool by_sigrok;
    bool is_beside; /* Tektronix's TDS and TBS: six columns a channel, of which two are settings */
    char **names;   /* of the channels, or NULL; the caller frees them */
} csv_settings_t;

csv_settings_t csv_settings_read(const csv_head_t *head);

/* Where the settings stand beside the data, each trace has a block of columns: a setting's key and
 * value, a blank, then the time and the voltage. This tells whether one begins at the column. */
bool csv_settings_begin_at(const csv_head_t *head, size_t column);
#define CSV_BESIDE_TIME 3u
#define CSV_BESIDE_VOLTS 4u

#endif
