/* RMT's transmitters. Each reads its memory as a ring of symbols, and asks for a refill after each
 * half of it. It cannot wait: what has not been refilled in time is sent again.
 *
 * A channel's only event is its next milestone: the end of a half, or a symbol that ends the
 * transmission. Between milestones rmt_draw.c reads the symbols as their time comes. */
#ifndef ESPSIM_RMT_H
#define ESPSIM_RMT_H

#include "esp_err.h"
#include "kernel/timeline.h"
#include "models/rmt_draw.h"

#define ESPSIM_RMT_MAX_DIVIDER 256
#define ESPSIM_RMT_MAX_LOOPS 1023

/* The causes of a channel's interrupt. A cause that comes twice before the handler counts once. */
enum {
    ESPSIM_RMT_THRESHOLD = 1,
    ESPSIM_RMT_DONE = 2,
    ESPSIM_RMT_LOOPS_DONE = 4,
};

typedef enum {
    ESPSIM_RMT_IDLE,
    ESPSIM_RMT_ARMED, /* started, and waiting for the rest of its sync group */
    ESPSIM_RMT_SENDING,
    ESPSIM_RMT_STARVED, /* DMA has nothing for it */
} espsim_rmt_phase_t;

/* A request to fill a half of the ring. Symbols are counted from the transmission's first. */
typedef struct {
    wave_time_t asked;    /* 0: there is no request */
    wave_time_t deadline; /* when the reader came back to that half; 0: it has not yet */
    uint64_t due_symbol;  /* the one that the refill's next word stands for */
} espsim_rmt_refill_t;

typedef struct espsim_rmt espsim_rmt_t;

/* What a driver sets. Only `causes`, `loops` and `loop_count` act in mid-transmission. */
typedef struct {
    uint32_t *memory;
    size_t symbols; /* in the ring; even */
    uint32_t divider;
    bool uses_dma;
    bool idles_high;
    bool idles_at_marker; /* takes the level of the end marker, and not `idles_high` */
    bool loops;           /* the end marker sends it back to the first symbol */
    bool stops_looping;   /* of its own accord, at the count */
    uint32_t loop_count;  /* 0: no count */
    unsigned causes;      /* those that interrupt */
    void (*handler)(void *context, unsigned causes);
    void *context;
} espsim_rmt_settings_t;

struct espsim_rmt {
    espsim_rmt_settings_t settings;
    const char *name;
    unsigned index;
    espsim_rmt_phase_t phase;
    espsim_rmt_settings_t running; /* as they were at the start */
    espsim_rmt_reader_t *reader;
    const uint32_t *half;    /* the one that is being read */
    uint64_t symbols_before; /* read before that half */
    uint64_t symbols_written;
    uint32_t marker; /* the second pulse of a symbol whose first is the last */
    bool is_ending;
    uint32_t loops_done;
    wave_time_t ready_time; /* the earliest start, while it is armed */
    wave_time_t end_time;   /* of the last transmission */
    unsigned raised;        /* causes that await the handler */
    espsim_rmt_refill_t waiting, serving;
    uint64_t stall_limit; /* the symbols that it can send in a bus stall, or UINT64_MAX */
    double dma_shortfall; /* the symbols by which DMA has fallen behind its full lead */
    espsim_event_t milestone, interrupt, stall;
};

/* ESP-IDF has two drivers for RMT, and a program may use only one. */
typedef enum {
    ESPSIM_RMT_TX_DRIVER = 1,
    ESPSIM_RMT_LEGACY_DRIVER,
} espsim_rmt_driver_t;

/* A channel, by its number. */
espsim_rmt_t *espsim_rmt_channel(unsigned index, espsim_rmt_driver_t driver);

/* The symbols that DMA reads ahead of the pin: a block's, and those in its own FIFO. */
size_t espsim_rmt_dma_lead(void);

/* A channel's own block of memory, which the next channel's follows. */
uint32_t *espsim_rmt_block(unsigned index);

/* The soc_module_clk_t that this stands for on the chip, or 0 if RMT cannot use it. */
int espsim_rmt_source(int source);

/* Sets the clock that all channels divide. Returns what a channel must multiply its divider by to
 * get that source, since REF_TICK is itself divided from APB. */
uint32_t espsim_rmt_use_source(int source);

void espsim_rmt_route(const espsim_rmt_t *rmt, int gpio, bool inverted);

/* Shows the idle level of the settings, unless the channel is sending. */
void espsim_rmt_apply_idle_level(espsim_rmt_t *rmt);

/* Every write to the ring goes through this, and is noted if it is a refill that comes late. */
void espsim_rmt_write(espsim_rmt_t *rmt, size_t offset, const void *symbols, size_t count);

/* Whether it has by now read more than so many symbols of this transmission. */
bool espsim_rmt_has_read_past(espsim_rmt_t *rmt, uint64_t symbols);

/* Sends from the first symbol, on the first tick after the assumed restart and an injected `hang`,
 * which may be ESPSIM_NEVER. */
void espsim_rmt_start(espsim_rmt_t *rmt, wave_time_t hang);

/* Stops at once, and forgets what has been raised. */
void espsim_rmt_stop(espsim_rmt_t *rmt);

/* For a chip that cannot stop: clears the ring, so that the next symbol is an end marker. */
void espsim_rmt_run_into_marker(espsim_rmt_t *rmt);

static inline uint64_t espsim_rmt_symbols_read(const espsim_rmt_t *rmt)
{
    return rmt->symbols_before + (uint64_t)(rmt->reader->next - rmt->half);
}

/* Whether it loops with nothing in sight that would stop it. */
static inline bool espsim_rmt_is_endless(const espsim_rmt_t *rmt)
{
    return rmt->settings.loops &&
           (!rmt->settings.loop_count || rmt->loops_done >= rmt->settings.loop_count);
}

/* Each refuses, with a note, what the chip cannot do. */
esp_err_t espsim_rmt_check_pin(int gpio);
esp_err_t espsim_rmt_check_sync(void);

/* Bit n: channel n starts only together with the others. */
unsigned espsim_rmt_sync_group(void);
void espsim_rmt_set_sync_group(unsigned channels);

#endif
