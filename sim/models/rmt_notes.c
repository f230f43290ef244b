#include "models/rmt_notes.h"

#include "kernel/run_notes.h"

void espsim_rmt_note_late_refill(const espsim_rmt_t *rmt)
{
    const espsim_rmt_refill_t *refill = &rmt->serving;
    wave_time_t late = espsim_now() - refill->deadline;
    espsim_note((espsim_note_t){ESPSIM_NOTE_LATE_REFILL, ESPSIM_ERROR, rmt->name,
                                .time = refill->deadline, .value = late},
                "%s's refill came %.4g us late, so %s: its deadline is %.4g us after the interrupt "
                "is raised (half of %zu symbols), and it took %.4g us",
                rmt->name, espsim_to_us(late),
                rmt->running.uses_dma ? "DMA ran out of symbols" : "old symbols were sent again",
                espsim_to_us(refill->deadline - refill->asked), rmt->running.symbols,
                espsim_to_us(espsim_now() - refill->asked));
}

void espsim_rmt_note_underrun(const espsim_rmt_t *rmt, size_t symbols_ahead)
{
    ESPSIM_NOTE(UNDERRUN, ERROR, rmt->name, 1,
                "%s ran out of symbols: the bus stall of %g us outlasts the %zu that DMA had read "
                "ahead",
                rmt->name, espsim_to_us(espsim_config()->faults.stall_length), symbols_ahead);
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
