#include "formats/csv/rows.h"

#include <math.h>
#include <string.h>

#define MAX_SECONDS (WAVE_MAX_TIME / WAVE_S)
#define COARSEST_POWER 12
#define ZERO_MAGNITUDE (-1000000)

#define FAIL_ROW(rows, error, ...)                                                                 \
    WAVE_FAIL_AT((rows)->source, (rows)->row.line, error, __VA_ARGS__)

csv_period_t csv_period(double period_ps)
{
    double rate_hz = (double)WAVE_S / period_ps;
    bool is_whole = fabs(rate_hz - round(rate_hz)) < 1e-14 * rate_hz && rate_hz <= WAVE_MAX_RATE_HZ;
    return (csv_period_t){period_ps, is_whole ? (uint64_t)llround(rate_hz) : 0};
}

bool csv_period_time(csv_period_t period, wave_time_t start, uint64_t sample, wave_time_t *time)
{
    double span = (double)sample * period.period_ps;
    if (span >= (double)WAVE_MAX_TIME)
        return false;
    if (period.period_ps == (double)(wave_time_t)period.period_ps)
        *time = (wave_time_t)sample * (wave_time_t)period.period_ps;
    else if (!period.rate_hz || !wave_sample_time(sample, period.rate_hz, time))
        *time = llround(span);
    *time += start;
    return *time <= WAVE_MAX_TIME;
}

bool csv_rows_start(csv_rows_t *rows, wave_source_t *source, const csv_layout_t *layout,
                    GError **error)
{
    if (!rows->source)
        rows->precision[0].finest_power = rows->precision[1].finest_power = COARSEST_POWER;
    csv_rows_clear(rows);
    rows->source = source;
    rows->layout = layout;
    rows->row = (wave_row_t){0};
    rows->index = UINT64_MAX;
    if (layout->period_ps != 0)
        rows->period = csv_period(layout->period_ps);
    rows->table = wave_table_new(source, error);
    return rows->table != NULL;
}

void csv_rows_clear(csv_rows_t *rows)
{
    g_clear_pointer(&rows->table, wave_table_free);
}

/* It is 1 for any power below 0. */
static wave_time_t power_of_ten(int power)
{
    wave_time_t value = 1;
    for (; power > 0; power--)
        value *= 10;
    return value;
}

wave_time_t csv_rows_digit(const csv_rows_t *rows, int magnitude, bool scientific)
{
    if (rows->layout->time != CSV_TIME_PRINTED)
        return 1;
    /* The writer may have kept a fixed number of decimals or of significant digits, so the coarser
     * of the two is assumed. */
    const csv_precision_t *precision = &rows->precision[scientific];
    int power = MAX(precision->finest_power, magnitude - precision->max_digits);
    if (magnitude == ZERO_MAGNITUDE)
        power = MIN(rows->precision[0].finest_power, rows->precision[1].finest_power);
    return power_of_ten(MIN(power, COARSEST_POWER));
}

static void record_precision(csv_rows_t *rows, int last_power, int digits, bool scientific)
{
    csv_precision_t *precision = &rows->precision[scientific];
    /* Zero is exact, whatever exponent it is given. */
    if (digits || !scientific)
        precision->finest_power = MIN(precision->finest_power, last_power);
    precision->max_digits = MAX(precision->max_digits, digits);
    rows->magnitude = digits ? last_power + digits : ZERO_MAGNITUDE;
    rows->scientific = scientific;
    rows->last_power = last_power;
}

static int count_digits(uint64_t number)
{
    int count = 0;
    for (uint64_t limit = 1; count < 19 && number >= limit; limit *= 10)
        count++;
    return count;
}

static const char *time_cell(const csv_rows_t *rows)
{
    return wave_row_cell(&rows->row, rows->layout->time_column);
}

static bool fail_range(const csv_rows_t *rows, GError **error)
{
    return WAVE_FAIL(rows->source, error, WAVE_ERROR_LIMIT,
                     "line %" PRIu64 ": the time is past the limit of 26 days; check its unit",
                     rows->row.line);
}

static bool fail_unreadable(const csv_rows_t *rows, GError **error)
{
    return FAIL_ROW(rows, error, "the time is '%.40s', which is %s; mend or remove the row",
                    time_cell(rows),
                    rows->has_timestamps ? "no ISO 8601 stamp" : "no plain number");
}

static bool check_mark(csv_rows_t *rows, const wave_number_t *number, GError **error)
{
    if (!number->mark)
        return true;
    if (rows->mark && rows->mark != number->mark)
        return FAIL_ROW(rows, error,
                        "the time '%.40s' has a '%c' where others have a '%c'; save the file with "
                        "one decimal mark and no thousands separator",
                        time_cell(rows), number->mark, rows->mark);
    rows->mark = number->mark;
    if (!number->may_be_groups || number->mark == '.' || wave_table_separator(rows->table) == ';')
        rows->mark_is_sure = true;
    else if (!rows->unsure_line)
        rows->unsure_line = rows->row.line;
    return true;
}

/* Unix time to the nanosecond is too large for picoseconds, so the seconds are split off. */
static bool split_seconds(wave_number_t number, int power, wave_timestamp_t *timestamp)
{
    *timestamp = (wave_timestamp_t){0};
    if (wave_number_scale(&number, power + 12, &timestamp->fraction) &&
        ABS(timestamp->fraction) <= WAVE_MAX_TIME)
        return true;
    wave_number_t fraction = number;
    uint64_t second = 1;
    for (int decimals = -number.exponent - power; decimals > 0; decimals--)
        second *= 10;
    fraction.digits %= second;
    number.digits -= fraction.digits;
    return wave_number_scale(&number, power, &timestamp->seconds) &&
           wave_number_scale(&fraction, power + 12, &timestamp->fraction);
}

static bool read_timestamp(csv_rows_t *rows, wave_timestamp_t *timestamp, GError **error)
{
    int decimals = 0;
    if (rows->index == 0 || rows->has_timestamps) {
        bool is_timestamp = wave_parse_timestamp(time_cell(rows), timestamp, &decimals);
        rows->has_timestamps |= is_timestamp;
        if (is_timestamp)
            record_precision(rows, 12 - decimals, decimals, false);
        rows->decimals = decimals ? decimals : -1;
        if (rows->has_timestamps)
            return is_timestamp || fail_unreadable(rows, error);
    }
    wave_number_t number;
    int power = rows->layout->time_power;
    if (!wave_number_parse(time_cell(rows), &number) ||
        (*number.unit && !wave_time_unit(number.unit, &power)))
        return fail_unreadable(rows, error);
    record_precision(rows, number.exponent + power + 12, count_digits(number.digits),
                     number.scientific);
    rows->precision[number.scientific].keeps_zeros |= number.mark && number.digits % 10 == 0;
    bool is_fixed = !number.scientific && (!number.mark || rows->precision[0].keeps_zeros);
    rows->decimals = is_fixed ? -number.exponent : -1;
    return check_mark(rows, &number, error) &&
           (split_seconds(number, power, timestamp) || fail_range(rows, error));
}

static bool read_printed_time(csv_rows_t *rows, GError **error)
{
    wave_timestamp_t timestamp;
    if (!read_timestamp(rows, &timestamp, error))
        return false;
    if (rows->index == 0 && timestamp.seconds)
        rows->origin = timestamp;
    int64_t seconds = timestamp.seconds - rows->origin.seconds;
    if (ABS(seconds) > MAX_SECONDS)
        return fail_range(rows, error);
    rows->time = seconds * WAVE_S + timestamp.fraction - rows->origin.fraction;
    return ABS(rows->time) <= WAVE_MAX_TIME || fail_range(rows, error);
}

static int64_t sigrok_sample(csv_rows_t *rows, int64_t count)
{
    double period = rows->period.period_ps / pow(10, rows->layout->time_power + 12);
    int64_t whole_period = MAX((int64_t)(period * (1 + 1e-12)), 1);
    if (rows->index == 0)
        rows->accumulates = count > 0 && count % whole_period == 0;
    if (rows->accumulates)
        return count / whole_period - 1;
    return (int64_t)ceil(((double)count - 0.001) / period);
}

static bool read_sample(csv_rows_t *rows, int64_t *sample, GError **error)
{
    wave_number_t number;
    if (!wave_number_parse(time_cell(rows), &number) || *number.unit)
        return fail_unreadable(rows, error);
    if (!wave_number_scale(&number, 0, sample) || ABS(*sample) > WAVE_MAX_TIME)
        return fail_range(rows, error);
    if (number.exponent < 0 && wave_number_value(&number) != (double)*sample)
        return FAIL_ROW(rows, error,
                        "'%.40s' is no sample number like those above it; if these are times, put "
                        "their unit in the header, as in Time [us]",
                        time_cell(rows));
    if (rows->layout->time == CSV_TIME_SIGROK)
        *sample = sigrok_sample(rows, *sample);
    return true;
}

static bool read_counted_time(csv_rows_t *rows, GError **error)
{
    int64_t sample = (int64_t)rows->index;
    if (rows->layout->time != CSV_TIME_NONE && !read_sample(rows, &sample, error))
        return false;
    if (rows->index == 0) {
        double first = rows->layout->start_ps + (double)sample * rows->period.period_ps;
        if (!(fabs(first) < (double)WAVE_MAX_TIME))
            return fail_range(rows, error);
        rows->first_sample = sample;
        rows->first_time = llround(first);
    }
    if (sample < rows->first_sample) {
        rows->time = INT64_MIN;
        return true;
    }
    uint64_t count = (uint64_t)(sample - rows->first_sample);
    return csv_period_time(rows->period, rows->first_time, count, &rows->time) ||
           fail_range(rows, error);
}

static bool check_end(const csv_rows_t *rows, GError **error)
{
    return rows->mark_is_sure || !rows->unsure_line ||
           WAVE_FAIL(rows->source, error, WAVE_ERROR_AMBIGUOUS,
                     "line %" PRIu64 ": the comma in the time may set off decimals or thousands; "
                     "save the file with a decimal point and no thousands separator",
                     rows->unsure_line);
}

static bool take_row(csv_rows_t *rows, GError **error)
{
    wave_row_t *row = &rows->row;
    do {
        if (!wave_table_next(rows->table, row, error))
            return false;
    } while (row->count && (row->line < rows->layout->first_line || wave_row_is_comment(row)));
    rows->index += row->count > 0;
    return true;
}

/* `count_before` is the number of cells in the previous row. */
static bool check_cells(const csv_rows_t *rows, size_t count_before, GError **error)
{
    const csv_layout_t *layout = rows->layout;
    /* Words past the last column are remarks, but a number there means that the cells have slid. */
    for (size_t column = layout->width; column < rows->row.count; column++) {
        if (csv_could_be_data(rows->row.cells[column]))
            return FAIL_ROW(rows, error, "it has %zu cells, and the table has %zu columns",
                            rows->row.count, layout->width);
    }
    if (rows->row.count < MIN(count_before, layout->width) && wave_table_ends_in_row(rows->table))
        return FAIL_ROW(rows, error, "the file is cut short in this row; copy it again");
    for (size_t i = 0; i < layout->extra_time_count; i++) {
        if (strcmp(wave_row_cell(&rows->row, layout->extra_time_columns[i]), time_cell(rows)) != 0)
            return FAIL_ROW(rows, error,
                            "column %zu gives a channel times of its own; export the channels "
                            "with one column of times, or each to a file",
                            layout->extra_time_columns[i] + 1);
    }
    return true;
}

static bool fail_backwards(const csv_rows_t *rows, GError **error)
{
    wave_number_t number;
    bool may_be_groups = wave_number_parse(time_cell(rows), &number) && number.may_be_groups;
    return FAIL_ROW(rows, error, "time runs backwards, to %.40s; %s", time_cell(rows),
                    may_be_groups ? "if that has a thousands separator, save the file without"
                                  : "the rows were sorted or joined, so export the capture again");
}

bool csv_rows_next(csv_rows_t *rows, GError **error)
{
    const csv_layout_t *layout = rows->layout;
    size_t count_before = rows->row.count;
    if (!take_row(rows, error))
        return false;
    if (!rows->row.count)
        return check_end(rows, error);
    if (!check_cells(rows, count_before, error))
        return false;

    wave_time_t before = rows->time;
    if (!(layout->time == CSV_TIME_PRINTED ? read_printed_time : read_counted_time)(rows, error))
        return false;
    if (rows->index == 0)
        rows->first_time = rows->time;
    else if (rows->time < before)
        return fail_backwards(rows, error);
    return true;
}

/* Finds the digits of the time just read that can count on with no other effect: up to eight, of a
 * picosecond or more, and after its first significant one. Returns what the last is worth, or 0. */
static wave_time_t find_counting_digits(const csv_rows_t *rows, wave_likeness_t *likeness)
{
    const char *cell = time_cell(rows);
    const char *mark = strpbrk(cell, ".,");
    const char *digits = mark ? mark + 1 : cell + strspn(cell, "+-");
    int size = (int)strspn(digits, "0123456789");
    if (mark ? size != rows->decimals : rows->decimals != 0 || digits[size])
        return 0;
    int power = MAX(rows->last_power, 0);
    int end = size - (power - rows->last_power);
    int count = MIN(MIN(end, 8), rows->magnitude - power - 1);
    if (count < 1 || power > 9 || ABS(rows->time) > WAVE_MAX_TIME / 2)
        return 0;
    *likeness = (wave_likeness_t){digits + end - count, (unsigned)count, *cell == '-', NULL};
    return power_of_ten(power);
}

size_t csv_rows_take_like(csv_rows_t *rows, const uint32_t *bits, wave_change_t *changes)
{
    const csv_layout_t *layout = rows->layout;
    wave_likeness_t likeness = {0};
    wave_time_t worth =
        layout->time == CSV_TIME_PRINTED ? find_counting_digits(rows, &likeness) : 0;
    bool is_untimed = layout->time == CSV_TIME_NONE && rows->time < WAVE_MAX_TIME / 2;
    if ((!worth && !is_untimed) || layout->extra_time_count)
        return 0;
    likeness.bits = bits;
    size_t count =
        wave_table_take_like_rows(rows->table, &rows->row, &likeness, changes, CSV_LIKE_ROWS);
    if (!count)
        return 0;
    uint64_t taken = worth ? count : (uint64_t)changes[count - 1].time;
    for (wave_change_t *change = changes; change < changes + count; change++) {
        if (worth)
            change->time = rows->time + change->time * worth;
        else
            csv_period_time(rows->period, rows->first_time, rows->index + (uint64_t)change->time,
                            &change->time);
    }
    rows->index += taken;
    rows->time = changes[count - 1].time;
    return count;
}
