#include "ledsim/status.h"

const char *ledsim_status_text(ledsim_status_t status)
{
    switch (status) {
    case LEDSIM_OK:
        return "no error";
    case LEDSIM_ERR_ARGUMENT:
        return "an argument is missing or out of range";
    case LEDSIM_ERR_STATE:
        return "the driver is not begun, or has no strip";
    case LEDSIM_ERR_LANE:
        return "no such lane";
    case LEDSIM_ERR_ORDER:
        return "the colour order does not suit the chipset";
    case LEDSIM_ERR_NO_TRIPLET:
        return "FastLED has no timing for the chipset";
    case LEDSIM_ERR_CLOCK:
        return "the peripheral cannot make that clock";
    case LEDSIM_ERR_WINDOWS:
        return "no slot count puts both high times inside their windows";
    case LEDSIM_ERR_BITS_ALIKE:
        return "T2 rounds to no slots, so a 0 and a 1 would be alike";
    case LEDSIM_ERR_NO_LOW_TIME:
        return "a 1 fills the whole bit and leaves no low time";
    case LEDSIM_ERR_SLOTS:
        return "the peripheral cannot send that many slots a bit";
    case LEDSIM_ERR_IDLE_HIGH:
        return "the part idles high, and the peripheral cannot hold a line high";
    case LEDSIM_ERR_TOO_LONG:
        return "the frame is too long for the peripheral";
    case LEDSIM_ERR_PIN:
        return "a pin cannot be used";
    case LEDSIM_ERR_NO_MEMORY:
        return "no memory for the buffers";
    case LEDSIM_ERR_PERIPHERAL:
        return "the peripheral is absent, in use, or refused its set-up";
    case LEDSIM_ERR_TRANSFER:
        return "a transfer failed";
    case LEDSIM_ERR_TIMEOUT:
        return "the frame did not finish in time";
    }
    return "unknown status";
}
