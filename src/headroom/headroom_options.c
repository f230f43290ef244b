#include "headroom_options.h"

const option_group_t headroom_options = {
    "Faults",
    (const option_t[]){
        {"headroom", 0, NULL, "Find how much latency, stall, load and clock error it survives"},
        {0},
    },
};
