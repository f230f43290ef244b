/* What every fallible call in the core returns. */
#ifndef LEDSIM_STATUS_H
#define LEDSIM_STATUS_H

#ifdef __cplusplus
extern "C" {
#endif

/* The values are fixed: new ones go at the end. */
typedef enum {
    LEDSIM_OK = 0,
    LEDSIM_ERR_ARGUMENT,
    LEDSIM_ERR_STATE,
    LEDSIM_ERR_LANE,
    LEDSIM_ERR_ORDER,
    LEDSIM_ERR_NO_TRIPLET,
    LEDSIM_ERR_CLOCK,
    LEDSIM_ERR_WINDOWS,
    LEDSIM_ERR_BITS_ALIKE,
    LEDSIM_ERR_NO_LOW_TIME,
    LEDSIM_ERR_SLOTS,
    LEDSIM_ERR_IDLE_HIGH,
    LEDSIM_ERR_TOO_LONG,
    LEDSIM_ERR_PIN,
    LEDSIM_ERR_NO_MEMORY,
    LEDSIM_ERR_PERIPHERAL,
    LEDSIM_ERR_TRANSFER,
    LEDSIM_ERR_TIMEOUT,
} ledsim_status_t;

/* Returns the cause, as a phrase for an error message. It is never NULL. */
const char *ledsim_status_text(ledsim_status_t status);

#ifdef __cplusplus
}
#endif
#endif
