#include "models/rmt_notes.h"

#include "kernel/run_notes.h"
#include "soc/contention.h"

/* As a multiple of the mean length of a burst. */
#define LONGEST_BURST 1.5

/* Channels mostly come late together, so they share one note, which tells of the worst. */
void espsim_rmt_note_late_refill(const espsim_rmt_t *rmt)
{
    const espsim_rmt_refill_t *refill = &rmt->serving;
    wave_time_t late = espsim_now() - refill->deadline;
    g_autofree char *amount = late ? g_strdup_printf("%.4g us", espsim_to_us(late)) : NULL;
    espsim_note((espsim_note_t){ESPSIM_NOTE_LATE_REFILL, ESPSIM_ERROR, "rmt",
                                .time = refill->deadline, .value = late},
                "%s's refill came %s late, so %s: its deadline is %.4g us after the interrupt "
                "is raised (half of %zu symbols), and it took %.4g us",
                rmt->name, amount ? amount : "just too",
                rmt->running.uses_dma ? "DMA ran out of symbols" : "old symbols were sent again",
                espsim_to_us(refill->deadline - refill->asked), rmt->running.symbols,
                espsim_to_us(espsim_now() - refill->asked));
}

void espsim_rmt_note_stall(const espsim_rmt_t *rmt)
{
    ESPSIM_NOTE(UNDERRUN, ERROR, rmt->name, 1,
                "%s ran out of symbols: the bus stall of %g us outlasts the %zu that DMA had read "
                "ahead",
                rmt->name, espsim_to_us(espsim_config()->faults.stall_length),
                rmt->stall_limit ? espsim_rmt_dma_lead() : 0);
}

/* DMA gets memory's mean rate, and nothing during the longest burst of load. */
void espsim_rmt_check_supply(espsim_rmt_t *rmt)
{
    double symbols = (double)(rmt->reader->stop - rmt->reader->next);
    double time = (double)(rmt->milestone.time - espsim_now());
    double load = espsim_bus_load();
    double bytes_per_s = espsim_usable_bytes_per_s(ESPSIM_MEMORY_SRAM) * (1 - load);
    double supplied = bytes_per_s / sizeof(uint32_t) * time / (double)WAVE_S;
    double burst = load > 0 ? LONGEST_BURST * (double)espsim_config()->assumed.load_burst : 0;
    rmt->dma_shortfall = MAX(rmt->dma_shortfall + symbols - supplied, 0);
    if (rmt->dma_shortfall + symbols * burst / time > (double)espsim_rmt_dma_lead())
        ESPSIM_NOTE(UNDERRUN, ERROR, rmt->name, 1,
                    "DMA cannot keep %s fed from internal RAM, under a bus load of %g%%; the "
                    "waveform does not show what a chip would send then",
                    rmt->name, 100 * load);
}

void espsim_rmt_note_abort(const espsim_rmt_t *rmt, const char *call)
{
    if (rmt->phase != ESPSIM_RMT_IDLE && !espsim_rmt_is_endless(rmt))
        ESPSIM_NOTE(ABORTED, WARNING, rmt->name, 0,
                    "%s cut a transmission short, after %" PRIu64 " symbols", call,
                    espsim_rmt_symbols_read(rmt));
}

void espsim_rmt_note_gap(const espsim_rmt_t *rmt)
{
    if (rmt->phase != ESPSIM_RMT_SENDING)
        return;
    wave_time_t gap = rmt->milestone.time - rmt->end_time;
    espsim_note((espsim_note_t){ESPSIM_NOTE_GAP, ESPSIM_INFO, rmt->name, .time = rmt->end_time,
                                .value = gap},
                "%s pauses for %.4g us between two transactions, while software starts the next "
                "(the interrupt latency is %g us)",
                rmt->name, espsim_to_us(gap), espsim_to_us(espsim_irq_latency()));
}
