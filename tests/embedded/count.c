/* Prints the instructions that each workload takes for one LED on all of its lanes. RV32 only. */
#include "workload.h"

static uint32_t instructions_retired(void)
{
    uint32_t count = 0;
    __asm__ volatile(".option push\n.option arch, +zicsr\ncsrr %0, minstret\n.option pop"
                     : "=r"(count)
                     :
                     : "memory");
    return count;
}

int main(void)
{
    for (size_t i = 0; i < WORKLOAD_COUNT; i++) {
        ledsim_frame_t frame = workload_frame(&workloads[i]);
        workload_work_t *work = workload_work(&workloads[i]);
        work(&frame);
        frame.primed = true;
        uint32_t before = instructions_retired();
        work(&frame);
        uint32_t spent = instructions_retired() - before;
        uint32_t leds = frame.strips[0].leds;
        printf("%s %u\n", workloads[i].name, (unsigned)((spent + leds - 1) / leds));
    }
    return 0;
}
