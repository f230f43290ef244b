/* The plan: all that is decided before a frame is encoded. */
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
    /* Slot clock to ask for. 0: the port's default, or where the strips' high times cannot be met
     * at that, a clock at which they can. */
    uint32_t clock_hz;
    /* Slots a bit, 3 to LEDSIM_MAX_BIT_SLOTS. 0: the most that a lane needs. */
    uint32_t bit_slots;
    /* Divides each triplet: 1250 is 25% faster. 100 to 10000, or 0 for 1000. */
    uint32_t overclock_permille;
    /* Idle time between frames, up to LEDSIM_MAX_LATCH_US. 0: LEDSIM_DEFAULT_LATCH_US or the
     * longest reset among the lanes, whichever is more. */
    uint32_t latch_us;
} ledsim_plan_options_t;

/* All zeros for a lane with no strip. */
typedef struct {
    uint32_t wire_bytes; /* of LED data in a frame, the preamble included */
    int32_t margin_ps;   /* of the nearer high time to its window; negative when outside */
    uint8_t zero_slots;  /* that a 0 is high */
    uint8_t one_slots;   /* that a 1 is high */
    uint8_t led_bytes;
    uint8_t channel_of[LEDSIM_MAX_CHANNELS]; /* see ledsim_order_parse() */
} ledsim_lane_plan_t;

/* A frame lies in its buffer as rows: one for each transfer, or each line of a raster. */
typedef struct {
    uint32_t width; /* bits a slot */
    uint32_t rows;
    uint32_t row_wire_bytes; /* of each lane's data in a full row */
    uint32_t row_bytes;      /* to send from each row but the last */
    uint32_t last_row_bytes;
    uint32_t row_stride; /* bytes from one row's start to the next */
    uint32_t lead_slots; /* idle slots that open each row */
    uint32_t porch_rows; /* blank lines that a raster sends before the frame, as its latch */
    uint32_t buffer_bytes;
    uint32_t frame_slots; /* that the bus takes to send it all */
    uint32_t latch_slots; /* of those, the ones that count towards the latch */
} ledsim_layout_t;

typedef struct {
    uint32_t request_hz;  /* what the port asks the hardware for */
    ledsim_clock_t clock; /* what it gets */
    uint32_t bit_slots;
    uint32_t lane_count; /* the highest lane with a strip, plus one */
    uint32_t idle_high;  /* a bit for each lane that rests high */
    uint32_t wire_bytes; /* of the longest lane */
    uint32_t latch_us;
    uint32_t pause_us; /* the part of the latch that the driver waits out, as no bus sends it */
    uint32_t frame_us; /* data and latch, without the gaps between transfers */
    ledsim_layout_t layout;
    ledsim_lane_plan_t lanes[LEDSIM_MAX_LANES];
    int failed_lane; /* after an error, the lane at fault, or -1 */
} ledsim_plan_t;

/* Plans without touching the hardware. A strip with no LEDs is an unused lane; `pixels` is not
 * read. */
ledsim_status_t ledsim_plan(const ledsim_port_t *port, const ledsim_plan_options_t *options,
                            const ledsim_strip_t strips[LEDSIM_MAX_LANES], ledsim_plan_t *plan);

/* The bytes to send from a row, which starts row * row_stride bytes into the buffer. */
static inline uint32_t ledsim_row_bytes(const ledsim_layout_t *layout, uint32_t row)
{
    return row + 1 < layout->rows ? layout->row_bytes : layout->last_row_bytes;
}

#ifdef __cplusplus
}
#endif
#endif
