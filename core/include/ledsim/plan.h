/* The plan holds all that is decided before a frame is encoded: the clock, each lane's slot counts,
 * and the layout of the buffer.
 *
 * A lane is the data line of one strip, and its wire bytes are the bytes that its LEDs receive. The
 * latch is the idle time after a frame, which must be at least as long as the parts' reset time. */
#ifndef LEDSIM_PLAN_H
#define LEDSIM_PLAN_H

#include "ledsim/clock.h"
#include "ledsim/status.h"
#include "ledsim/strip.h"

#ifdef __cplusplus
extern "C" {
#endif

#define LEDSIM_MAX_LANES 16 /* on one bus */
#define LEDSIM_MAX_BIT_SLOTS 255
#define LEDSIM_DEFAULT_LATCH_US 300u
#define LEDSIM_MAX_LATCH_US 1000000u
#define LEDSIM_BUFFER_ALIGN 64u /* of each buffer, and of each transfer in it */

typedef struct ledsim_port ledsim_port_t;

/* Zero is the default for every field. */
typedef struct {
    /* The slot clock to ask for. 0: the port's default, or another clock if the default cannot meet
     * the strips' high times, would make the frame too large, or would garble it. */
    uint32_t clock_hz;
    /* Slots per LED bit, 3 to LEDSIM_MAX_BIT_SLOTS. 0: the most that a lane needs. */
    uint32_t bit_slots;
    /* Divides each triplet: 1250 is 25% faster. 100 to 10000, or 0 for 1000. */
    uint32_t overclock_permille;
    /* Idle time between frames, up to LEDSIM_MAX_LATCH_US. 0: LEDSIM_DEFAULT_LATCH_US or the
     * longest reset among the lanes, whichever is more. */
    uint32_t latch_us;
    /* The most that one buffer may take, so that memory is left for another port. 0: no limit. */
    uint32_t max_buffer_bytes;
} ledsim_plan_options_t;

/* All zeros for a lane with no strip. */
typedef struct {
    uint32_t wire_bytes; /* in a frame, with any head and trailer */
    int32_t margin_ps;   /* from a high time to the nearest limit; negative if outside */
    uint8_t zero_slots;  /* a 0 is high for this many slots */
    uint8_t one_slots;   /* a 1 is high for this many */
    uint8_t led_bytes;   /* wire bytes per LED */
    uint8_t channel_of[LEDSIM_MAX_CHANNELS]; /* see ledsim_order_parse() */
    uint8_t array_channels;                  /* values per LED in the strip's array */
    uint8_t framing_bytes;                   /* of the head and the trailer together */
} ledsim_lane_plan_t;

/* A frame lies in its buffer as rows: one for each transfer, or each line of a raster. */
typedef struct {
    uint32_t width; /* bits per slot */
    uint32_t rows;
    uint32_t row_wire_bytes; /* each lane's wire bytes in a full row */
    uint32_t row_bytes;      /* the bytes to send from each row but the last */
    uint32_t last_row_bytes;
    uint32_t row_stride; /* bytes from one row's start to the next */
    uint32_t lead_slots; /* idle slots that open each row */
    uint32_t porch_rows; /* blank lines that a raster sends before the frame, as its latch */
    uint32_t buffer_bytes;
    uint32_t frame_slots; /* the slots that the bus takes to send the buffer */
    uint32_t latch_slots; /* those of frame_slots that count towards the latch */
} ledsim_layout_t;

typedef struct {
    uint32_t request_hz;  /* what the port asks the hardware for */
    ledsim_clock_t clock; /* what it gets */
    uint32_t bit_slots;
    uint32_t lane_count; /* the highest lane with a strip, plus one */
    uint32_t idle_high;  /* a bit for each lane that rests high */
    uint32_t wire_bytes; /* of the longest lane */
    uint32_t latch_us;
    uint32_t pause_us; /* the rest of the latch after latch_slots, which the driver waits out */
    uint32_t frame_us; /* data and latch, without the gaps between transfers */
    ledsim_layout_t layout;
    ledsim_lane_plan_t lanes[LEDSIM_MAX_LANES];
    int failed_lane;       /* after an error, the lane at fault, or -1 */
    uint32_t gap_limit_ns; /* a gap between rows that is this long may latch one of the strips */
} ledsim_plan_t;

/* Plans without touching the hardware. A strip with no LEDs is an unused lane; `pixels` is not
 * read. */
ledsim_status_t ledsim_plan(const ledsim_port_t *port, const ledsim_plan_options_t *options,
                            const ledsim_strip_t strips[LEDSIM_MAX_LANES], ledsim_plan_t *plan);

/* Returns the bytes to send from a row, which starts row * row_stride bytes into the buffer. */
static inline uint32_t ledsim_row_bytes(const ledsim_layout_t *layout, uint32_t row)
{
    return row + 1 < layout->rows ? layout->row_bytes : layout->last_row_bytes;
}

#ifdef __cplusplus
}
#endif
#endif
