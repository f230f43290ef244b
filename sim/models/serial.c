#include "models/serial.h"

#include "soc/recorder.h"

#define BIT_TICKS 2

static unsigned bits_before_stop(const espsim_serial_format_t *format)
{
    return 1 + format->data_bits + (format->parity != UART_PARITY_DISABLE);
}

static uint64_t character_ticks(const espsim_serial_format_t *format)
{
    return BIT_TICKS * bits_before_stop(format) + format->stop_ticks;
}

/* Adds the start, parity and stop bits. The lowest bit of the result is the first on the wire. */
static uint32_t frame_character(const espsim_serial_format_t *format, uint8_t byte)
{
    uint32_t data = byte & ((1u << format->data_bits) - 1);
    if (format->parity != UART_PARITY_DISABLE)
        data |= (uint32_t)(__builtin_parity(data) ^ (format->parity == UART_PARITY_ODD))
                << format->data_bits;
    return data << 1 | 1u << bits_before_stop(format);
}

static void load_character(espsim_serial_t *serial)
{
    serial->bits = frame_character(&serial->format, serial->fifo[serial->first]);
    serial->first = (serial->first + 1) % SOC_UART_FIFO_LEN;
    serial->count--;
    serial->load_tick += character_ticks(&serial->format);
}

static size_t draw(void *context, wave_time_t until, wave_change_t *changes)
{
    espsim_serial_t *serial = context;
    const espsim_clock_t *clock = &serial->format.clock;
    uint64_t limit = espsim_tick_from_time(clock, until + 1);
    uint32_t *line = espsim_lines(serial->unit);
    size_t count = 0;
    while (serial->tick < limit && count < ESPSIM_BATCH_CHANGES &&
           (serial->bits || serial->count)) {
        if (!serial->bits)
            load_character(serial);
        uint32_t level = (serial->bits & 1) ^ serial->inverted;
        changes[count] =
            (wave_change_t){.time = espsim_tick_time(clock, serial->tick), .toggled = 1};
        count += level != *line;
        *line = level;
        serial->bits >>= 1;
        serial->tick = serial->bits ? serial->tick + BIT_TICKS : serial->load_tick;
    }
    return count;
}

static void go_idle(espsim_serial_t *serial)
{
    espsim_set_draw_fn(serial->unit, NULL, NULL);
    serial->sending = serial->hung = false;
    serial->idle_since = espsim_now();
}

static void on_end(void *context)
{
    espsim_serial_t *serial = context;
    go_idle(serial);
    serial->on_idle(serial->context);
}

static void start(espsim_serial_t *serial)
{
    serial->sending = true;
    serial->hung = serial->hang == ESPSIM_NEVER;
    if (!serial->hung) {
        uint64_t tick =
            espsim_tick_from_time(&serial->format.clock, espsim_now() + 1 + serial->hang);
        serial->tick = serial->load_tick = tick + tick % BIT_TICKS;
        serial->end = (espsim_event_t){on_end, .context = serial};
        espsim_set_draw_fn(serial->unit, draw, serial);
    }
    serial->hang = 0;
}

static wave_time_t time_after(const espsim_serial_t *serial, size_t characters)
{
    const espsim_serial_format_t *format = &serial->format;
    return espsim_tick_time(&format->clock,
                            serial->load_tick + characters * character_ticks(format));
}

size_t espsim_serial_fill(espsim_serial_t *serial, const uint8_t *bytes, size_t count)
{
    count = MIN(count, SOC_UART_FIFO_LEN - serial->count);
    for (size_t i = 0; i < count; i++)
        serial->fifo[(serial->first + serial->count++) % SOC_UART_FIFO_LEN] = bytes[i];
    if (count && !serial->sending)
        start(serial);
    if (count && !serial->hung)
        espsim_event_set(&serial->end, time_after(serial, serial->count));
    return count;
}

wave_time_t espsim_serial_time_below(const espsim_serial_t *serial, size_t threshold)
{
    if (serial->count < threshold)
        return espsim_now();
    return serial->hung ? ESPSIM_NEVER : time_after(serial, serial->count - threshold);
}

void espsim_serial_reset(espsim_serial_t *serial)
{
    espsim_event_cancel(&serial->end);
    go_idle(serial);
    serial->count = serial->bits = 0;
    espsim_set_lines(serial->unit, !serial->inverted);
}

void espsim_serial_invert(espsim_serial_t *serial, bool inverted)
{
    espsim_set_lines(serial->unit, *espsim_lines(serial->unit) ^ (serial->inverted != inverted));
    serial->inverted = inverted;
}
