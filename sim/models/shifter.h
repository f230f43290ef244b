/* What I80, RGB, PARLIO and SPI share: a word from memory goes onto the lines at each tick.
 *
 *     delay | lead | prefix | row | gap | row | ... | row | tail
 *
 * The lines are blank in the lead, the gaps and the tail, and stay so afterwards. */
#ifndef ESPSIM_SHIFTER_H
#define ESPSIM_SHIFTER_H

#include "kernel/timeline.h"
#include "models/feed.h"
#include "models/words.h"

/* SPI's command, address and dummy bits. */
#define ESPSIM_MAX_PREFIX (16 + 64 + 255)

typedef struct {
    espsim_clock_t clock;
    espsim_words_t words;
    espsim_memory_t memory; /* that DMA reads them from */
    wave_time_t submitted;  /* when the driver was given it */
    wave_time_t hang;       /* from espsim_admit_transfer */
    wave_time_t delay;      /* DMA starts so long before the first tick may come */
    uint64_t lead_ticks;
    size_t prefix_count;
    uint16_t prefix[ESPSIM_MAX_PREFIX];
    size_t row_words; /* 0: all in one row */
    uint64_t gap_ticks;
    uint64_t tail_ticks;
    bool blank_holds; /* the last word, in place of blank_level */
    uint32_t blank_level;
    uint32_t still_lines; /* take no part, and stay at blank_level */

    bool from_cpu;       /* the words are in the FIFO already */
    bool waits_for_fifo; /* starts with it full */
    bool ends_with_data; /* an underrun makes it longer; otherwise the last words are lost */
    bool repeats;        /* follows the last pass with no pause, and is followed by another */
    uint32_t fifo_words; /* the peripheral's own */
} espsim_transfer_t;

/* From the first tick to the end of so many words, if nothing holds them up. */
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
    size_t slots_left; /* ticks that are still to carry a word, in all and in this row */
    size_t row_left;
    uint64_t starved_ticks, starved_run;
    espsim_note_t *underrun_note;
    uint32_t *lines;
    espsim_feed_t feed;
    double supply_bytes_per_s;
    uint8_t *snapshot;
    size_t snapshot_room;
    espsim_event_t end;

    /* Of the transfer before: when its last word ended, and when its driver learnt of that. */
    wave_time_t data_end;
    wave_time_t reported;
} espsim_shifter_t;

/* The shifter must stay where it is for the rest of the run. It may be set up again when idle. */
void espsim_shifter_init(espsim_shifter_t *shifter, const char *name, unsigned unit,
                         void (*on_end)(void *context), void *context);

void espsim_shifter_start(espsim_shifter_t *shifter, const espsim_transfer_t *transfer);

/* Cuts short whatever is in flight, with no call to on_end. The cause goes into a note. */
void espsim_shifter_abort(espsim_shifter_t *shifter, const char *cause);

#endif
