/* Prints, for each workload, the microseconds to encode a frame and to memset as many bytes. */
#include <time.h>

#include "workload.h"

#define ROUNDS 4000

static double now_us(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec * 1e6 + (double)time.tv_nsec / 1e3;
}

static void clear_data(const ledsim_frame_t *frame)
{
    const ledsim_layout_t *layout = &frame->plan->layout;
    bool holds_latch =
        layout->buffer_bytes >= layout->frame_slots / 8 * layout->width && !layout->porch_rows;
    size_t latch_bytes = holds_latch ? layout->latch_slots * layout->width / 8 : 0;
    memset(frame->buffer, 0, layout->buffer_bytes - latch_bytes);
}

static double fastest_us(void (*volatile work)(const ledsim_frame_t *), const ledsim_frame_t *frame)
{
    double fastest = 1e9;
    for (int i = 0; i < ROUNDS; i++) {
        double start = now_us();
        work(frame);
        double spent = now_us() - start;
        fastest = spent < fastest ? spent : fastest;
    }
    return fastest;
}

int main(void)
{
    for (size_t i = 0; i < WORKLOAD_COUNT; i++) {
        ledsim_frame_t frame = workload_frame(&workloads[i]);
        frame.primed = true;
        printf("%s %.3f %.3f\n", workloads[i].name,
               fastest_us(workload_work(&workloads[i]), &frame), fastest_us(clear_data, &frame));
    }
    return 0;
}
