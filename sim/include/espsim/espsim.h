/* Runs ESP-IDF code on a simulated chip, in virtual time, and records its pins.
 *
 * The code under test includes the usual ESP-IDF headers. Only its harness includes this one.
 * There is one simulated chip in a process, and one run at a time. */
#ifndef ESPSIM_ESPSIM_H
#define ESPSIM_ESPSIM_H

#include "espsim/chip.h"
#include "wave/stream.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Faults from outside the peripheral. All zero is a quiet system. */
typedef struct {
    wave_time_t stall_length;   /* DMA gets no data for so long, */
    wave_time_t stall_after;    /* starting so long after the first bit of the recording */
    double bus_load_percent;    /* 0 to 100: others want this share of memory, in bursts */
    double clock_error_percent; /* -50 to 50: the source clocks run so much too fast */
    uint64_t seed;
    bool stall_at_start; /* the stall starts with the first bit's transfer, before DMA has read */
} espsim_faults_t;

/* What a peripheral puts on its pins when it has no data for them. */
typedef enum {
    ESPSIM_FILL_LOW,
    ESPSIM_FILL_HOLD,  /* the last word */
    ESPSIM_FILL_STALE, /* the FIFO's old words, round and round; for an underrun only */
} espsim_fill_t;

/* What ESP-IDF does not state. docs/simulator.md explains each, with its default. */
typedef struct {
    wave_time_t irq_latency;    /* from an event to its handler; raise it to try late interrupts */
    wave_time_t parlio_restart; /* from the start of a transaction to its first word */
    wave_time_t load_burst;     /* the mean length of a burst of bus load */
    int32_t rgb_vsync_clocks;   /* on_vsync comes so many clocks after the last line's pixels;
                                   negative: at the frame's end */
    uint32_t divider_phase;     /* where a fractional divider is in its pattern at tick 0 */
    uint32_t dma_fifo_bytes;    /* what DMA reads ahead, besides the peripheral's own FIFO */
    uint32_t usable_bandwidth_percent;
    uint32_t reserved_sram_bytes; /* taken by ESP-IDF, code and stacks */
    espsim_fill_t i80_idle;
    espsim_fill_t rgb_blanking;
    espsim_fill_t underrun;
    wave_time_t rmt_restart;  /* from the start of a transmission to its first symbol */
    wave_time_t spi_polled;   /* what a polled transaction costs; 0: as ESP-IDF's guide says */
    wave_time_t spi_bus_lock; /* what it costs besides, unless the bus has been acquired */
    uint32_t idf_major;       /* 5 or 6: the version of ESP-IDF whose limits apply */
} espsim_assumed_t;

typedef struct {
    const espsim_chip_t *chip;
    espsim_memory_t psram; /* one that the chip takes, or ESPSIM_MEMORY_SRAM for none */
    espsim_faults_t faults;
    espsim_assumed_t assumed;
    wave_time_t time_limit; /* of virtual time; 0: none */
    /* So that the limit cuts nothing short: a run goes on past it, for up to a second, until the
     * recorded pins have been still for this long. */
    wave_time_t still_time;
    FILE *log;         /* for ESP_LOGx; NULL drops it */
    uint32_t psram_hz; /* one of the chip's psram_choices_mhz, in Hz; 0: its psram_mhz */
} espsim_config_t;

/* The rate of a memory at its peak, with PSRAM at the configured speed. */
uint32_t espsim_peak_bytes_per_s(const espsim_config_t *config, espsim_memory_t memory);

/* What a polled SPI transaction with DMA costs on an acquired bus. */
wave_time_t espsim_spi_polled_time(const espsim_config_t *config);

/* Changes one assumption, given text such as "parlio-restart=5us". An error changes nothing. */
bool espsim_assume(espsim_assumed_t *assumed, const char *setting, GError **error);

/* The chip with its fastest PSRAM, no faults, the default assumptions and no time limit. The
 * original ESP32 has no PSRAM, as on most of its modules. */
espsim_config_t espsim_default_config(const espsim_chip_t *chip);

typedef enum {
    ESPSIM_NOTE_UNDERRUN,       /* DMA could not feed a peripheral; value: words lost */
    ESPSIM_NOTE_LATE_REFILL,    /* of a UART's FIFO or RMT's ring; value: by how long */
    ESPSIM_NOTE_GAP,            /* between transfers that follow on; value: the pause */
    ESPSIM_NOTE_WRAPPED,        /* a value did not fit its register */
    ESPSIM_NOTE_BUFFER_WRITTEN, /* or freed, while it streamed */
    ESPSIM_NOTE_ABORTED,        /* a transfer was cut short */
    ESPSIM_NOTE_CLOCK,          /* it is not the one asked for, or is out of range */
    ESPSIM_NOTE_PIN,
    ESPSIM_NOTE_MEMORY,  /* an allocation failed; value: its bytes */
    ESPSIM_NOTE_REFUSED, /* a call returned an error; value: the esp_err_t */
    ESPSIM_NOTE_MISUSE,  /* the call succeeds, and a real chip may not work */
} espsim_note_kind_t;

/* A limit that was hit. Repeats are counted, and the time and message tell of the worst. */
typedef struct {
    espsim_note_kind_t kind;
    espsim_severity_t severity;
    const char *source; /* such as "i80", "spi2" or "uart1"; a static string */
    uint64_t count;
    wave_time_t time; /* on the recording's time line; negative if before it began */
    int64_t value;
    char message[256];      /* one line, fit for users */
    wave_time_t first_time; /* of the first occurrence, on the same time line as `time` */
} espsim_note_t;

/* Such as "underrun" or "late-refill". */
const char *espsim_note_kind_name(espsim_note_kind_t kind);

typedef enum {
    ESPSIM_FINISHED,
    ESPSIM_DEADLOCK, /* a wait that can never end */
    ESPSIM_PANIC,    /* a failed assert or ESP_ERROR_CHECK, or a call that would crash the chip */
    ESPSIM_TIME_LIMIT,
    ESPSIM_SINK_FAILED,
    ESPSIM_BAD_CONFIG,
} espsim_outcome_t;

#define ESPSIM_MAX_NOTES 48

typedef struct {
    espsim_outcome_t outcome;
    char message[512];     /* one line; empty after ESPSIM_FINISHED */
    wave_time_t time;      /* since the chip started */
    size_t leaked_bytes;   /* still allocated from heap_caps, drivers' buffers included */
    uint64_t sending_pins; /* bit n: a peripheral sent data on GPIO n */
    size_t note_count;
    espsim_note_t notes[ESPSIM_MAX_NOTES];
} espsim_result_t;

/* Starts a fresh chip and calls `function` as its main task. Transfers still in flight when it
 * returns run to their end. Whatever the outcome, all that the chip held is freed, and a recording
 * is ended unless its sink failed. After any other outcome than ESPSIM_FINISHED the function has
 * been left in mid-call, so let the caller own whatever host memory it uses. */
espsim_outcome_t espsim_run(const espsim_config_t *config, void (*function)(void *user), void *user,
                            espsim_result_t *result);

/* The first note of that kind, or NULL. */
const espsim_note_t *espsim_find_note(const espsim_result_t *result, espsim_note_kind_t kind);

/* The rest is for use inside a run. */

typedef struct {
    int gpio;
    const char *name; /* must last until espsim_run returns */
} espsim_probe_t;

/* Records 1 to 32 probes, once in a run. Time 0 is now, or else the next whole microsecond. */
void espsim_record(const espsim_probe_t *probes, size_t count, wave_sink_t *sink);

/* Ends the recording now, before the run does. */
void espsim_stop_recording(void);

/* Since the chip started. */
wave_time_t espsim_now(void);

/* Code takes no time unless it is charged for. Interrupts and transfers go on meanwhile. */
void espsim_spend_cycles(uint64_t cpu_cycles);
void espsim_spend_time(wave_time_t time);

/* How long it would take now to write these bytes back from the cache. */
wave_time_t espsim_write_back_time(const void *pointer, size_t bytes);

/* The time that copying into the UARTs' rings has taken since the last call. A copy that was
 * followed by a wait for a UART has delayed nothing, and does not count. */
wave_time_t espsim_take_ring_copy_time(void);

/* Where heap_caps or EXT_RAM_BSS_ATTR put this. Anything else counts as internal RAM. */
espsim_memory_t espsim_memory_of(const void *pointer);

typedef enum {
    ESPSIM_INJECT_FAIL, /* the call that would start the transfer returns an error */
    ESPSIM_INJECT_HANG, /* the transfer is accepted, sends nothing and stays in flight */
} espsim_injection_t;

/* Makes one transfer on any peripheral fail or hang, after letting `skip` others through. A hang
 * ends after `hang_time`, and the transfer is then sent; with 0 only stopping the peripheral ends
 * it. */
void espsim_inject(espsim_injection_t what, unsigned skip, wave_time_t hang_time);

#ifdef __cplusplus
}
#endif
#endif
