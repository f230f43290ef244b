/* Writes NAME.bin for each workload: its buffer after a fresh frame, and after a primed one. */
#include "workload.h"

int main(void)
{
    for (size_t i = 0; i < WORKLOAD_COUNT; i++) {
        char path[64];
        snprintf(path, sizeof path, "%s.bin", workloads[i].name);
        ledsim_frame_t frame = workload_frame(&workloads[i]);
        FILE *file = fopen(path, "wb");
        if (!file)
            return 1;
        for (int pass = 0; pass < 2; pass++, frame.primed = true) {
            workload_draw();
            workload_work (&workloads[i])(&frame);
            fwrite(frame.buffer, 1, frame.plan->layout.buffer_bytes, file);
        }
        if (fclose(file) != 0)
            return 1;
    }
    return 0;
}
