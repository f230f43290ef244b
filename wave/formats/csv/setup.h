/* The instrument's setup, as it is stated above or beside the data. */
#ifndef WAVE_CSV_SETUP_H
#define WAVE_CSV_SETUP_H

#include "formats/csv/head.h"

typedef struct {
    double period_ps; /* of a sample, or 0 */
    double start_ps;  /* the time of sample 0 */
    bool is_from_sigrok;
    bool is_beside_data; /* as Tektronix's TDS and TBS write it; see csv_setup_begins_at */
    char **names;        /* of the channels, or NULL; the caller frees them */
} csv_setup_t;

csv_setup_t csv_setup_read(const csv_head_t *head);

/* Where the setup stands beside the data, each trace has a block of columns: a setting's key and
 * value, a blank, then the time and the voltage. This tells whether such a block begins at the
 * column. */
bool csv_setup_begins_at(const csv_head_t *head, size_t column);
#define CSV_BESIDE_TIME 3u
#define CSV_BESIDE_VOLTS 4u

#endif
