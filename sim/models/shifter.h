/* The shifter is the model that I80, RGB, PARLIO and SPI share. At each tick of a clock it puts one
 * word from memory onto the lines. A transfer has these phases:
 *
 *     delay | lead | prefix | row | gap | row | ... | row | tail
 *
 * The lines are blank in the lead, the gaps and the tail, and stay so afterwards. */
#ifndef ESPSIM_SHIFTER_H
#define ESPSIM_SHIFTER_H

#include "kernel/timeline.h"
#include "models/dma_fifo.h"
#include "models/words.h"

/* SPI's command, address and dummy bits. */
#define ESPSIM_MAX_PREFIX (16 + 64 + 255)

typedef struct {
    espsim_clock_t clock;
    espsim_words_t words;
    espsim_memory_t memory; /* where DMA reads the words from */
    wave_time_t submitted;  /* when the driver was given it */
    wave_time_t hang;       /* from espsim_apply_injection */
    wave_time_t delay;      /* DMA starts so long before the first tick may come */
    uint64_t lead_ticks;
    size_t prefix_count;
    uint16_t prefix[ESPSIM_MAX_PREFIX];
    size_t row_words; /* 0: all in one row */
    uint64_t gap_ticks;
    uint64_t tail_ticks;
    bool blank_holds; /* blank lines keep the last word, not blank_level */
    uint32_t blank_level;
    uint32_t unused_lines; /* these carry no data, and stay at blank_level */

    bool from_cpu;       /* no DMA: the CPU has put the words in the FIFO */
    bool waits_for_fifo; /* does not start until the FIFO is full */
    bool ends_with_data; /* an underrun makes it longer; otherwise the last words are lost */
    bool repeats;        /* follows the last pass with no pause, and is followed by another */
    uint32_t fifo_words; /* the depth of the peripheral's own FIFO */
} espsim_transfer_t;

/* Counts the ticks from the start of the lead to the end of so many words, with no underrun. */
uint64_t espsim_ticks_for_words(const espsim_transfer_t *transfer, size_t count);

typedef enum {
    ESPSIM_IDLE,
    ESPSIM_HUNG,
    ESPSIM_LEAD,
    ESPSIM_PREFIX,
    ESPSIM_ROW,
    ESPSIM_GAP,
    ESPSIM_TAIL,
    ESPSIM_ENDING,
} espsim_phase_t;

typedef struct {
    const char *name;
    unsigned unit;
    void (*on_end)(void *context); /* at the last tick's end, before any interrupt */
    void *context;
    void (*on_begin)(void *context); /* may be set after init; `tick` is then the first */

    espsim_transfer_t transfer;
    espsim_phase_t phase;
    uint64_t tick; /* the next to be drawn */
    size_t prefix_sent;
    size_t words_sent;
    size_t slots_left;      /* ticks that are still to carry a word in this transfer */
    size_t row_left;        /* and in this row */
    uint64_t starved_ticks; /* ticks that underran in this transfer */
    uint64_t starved_run;   /* and since the last word that was sent */
    espsim_note_t *underrun_note;
    uint32_t *lines;
    espsim_dma_fifo_t fifo;
    double supply_bytes_per_s;
    uint8_t *snapshot; /* the buffer as it was at the start */
    size_t snapshot_room;
    espsim_event_t end;

    /* When the previous transfer's last word ended, and when its driver learnt of that. */
    wave_time_t data_end;
    wave_time_t reported;
} espsim_shifter_t;

/* The shifter must stay where it is for the rest of the run. It may be set up again when idle. */
void espsim_shifter_init(espsim_shifter_t *shifter, const char *name, unsigned unit,
                         void (*on_end)(void *context), void *context);

void espsim_shifter_start(espsim_shifter_t *shifter, const espsim_transfer_t *transfer);

/* Aborts the transfer in flight, if any, without calling on_end. `cause` names the call in a note.
 */
void espsim_shifter_abort(espsim_shifter_t *shifter, const char *cause);

#endif
