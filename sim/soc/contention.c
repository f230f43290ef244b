#include "soc/contention.h"

#include "soc/recorder.h"

/* A real arbiter gives DMA some turns however busy the bus is, so even a starved transfer ends. */
#define MAX_LOAD_PERCENT 99

/* Both times are 0 until the stall is placed. */
static struct {
    wave_time_t start, end;
} stall;
ESPSIM_RUN_STATE(stall);

double espsim_usable_bytes_per_s(espsim_memory_t memory)
{
    const espsim_config_t *config = espsim_config();
    return (double)espsim_peak_bytes_per_s(config, memory) *
           config->assumed.usable_bandwidth_percent / 100;
}

double espsim_bus_load(void)
{
    return MIN(espsim_config()->faults.bus_load_percent, MAX_LOAD_PERCENT) / 100;
}

bool espsim_stall_awaits_first_bit(void)
{
    return espsim_config()->faults.stall_length && !stall.end && espsim_is_recording();
}

void espsim_place_stall(wave_time_t first_bit)
{
    const espsim_faults_t *faults = &espsim_config()->faults;
    stall.start = faults->stall_at_start ? espsim_now() : first_bit + faults->stall_after;
    stall.end = stall.start + faults->stall_length;
}

wave_time_t espsim_stall_start(void)
{
    return stall.start;
}

wave_time_t espsim_stall_end(void)
{
    return stall.end;
}

bool espsim_stall_overlaps(wave_time_t from, wave_time_t to)
{
    return stall.end && stall.start <= to && from < stall.end;
}

/* The SplitMix64 generator, which can be read at any index. */
uint64_t espsim_random_at(uint64_t index)
{
    uint64_t bits = espsim_config()->faults.seed + (index + 1) * UINT64_C(0x9E3779B97F4A7C15);
    bits = (bits ^ bits >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
    bits = (bits ^ bits >> 27) * UINT64_C(0x94D049BB133111EB);
    return bits ^ bits >> 31;
}

static wave_time_t fraction_of(wave_time_t time, uint64_t fraction_of_2_to_32)
{
    return (wave_time_t)((double)time * (double)fraction_of_2_to_32 * 0x1p-32);
}

/* Time is cut into equal windows. Each holds one burst, of a random length at a random place. */
static espsim_memory_span_t load_span(wave_time_t time)
{
    const espsim_config_t *config = espsim_config();
    double load = espsim_bus_load();
    if (load < 1e-6)
        return (espsim_memory_span_t){false, ESPSIM_NEVER};

    wave_time_t mean = config->assumed.load_burst;
    wave_time_t window = (wave_time_t)((double)mean / load);
    wave_time_t spread = MIN(mean / 2, window - mean);
    wave_time_t index = time / window;
    uint64_t random = espsim_random_at((uint64_t)index);
    wave_time_t length = mean - spread + fraction_of(2 * spread, random >> 32);
    wave_time_t start = index * window + fraction_of(window - length, random & UINT32_MAX);
    if (time < start)
        return (espsim_memory_span_t){false, start};
    if (time < start + length)
        return (espsim_memory_span_t){true, start + length};
    return (espsim_memory_span_t){false, (index + 1) * window};
}

espsim_memory_span_t espsim_memory_span(wave_time_t time)
{
    if (espsim_stall_overlaps(time, time))
        return (espsim_memory_span_t){true, stall.end};
    espsim_memory_span_t span = load_span(time);
    if (time < stall.start)
        span.end = MIN(span.end, stall.start);
    return span;
}
