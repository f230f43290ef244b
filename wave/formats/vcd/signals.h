/* A VCD's variables. Those with one identifier are one signal, and each of its bits is a channel.
 */
#ifndef WAVE_VCD_SIGNALS_H
#define WAVE_VCD_SIGNALS_H

#include "wave/format.h"

typedef struct {
    uint32_t first_channel; /* the channel of its least significant bit */
    uint32_t width;         /* 0 for what has no logic level, such as a real or a string */
} vcd_signal_t;

typedef struct vcd_signals vcd_signals_t;

vcd_signals_t *vcd_signals_new(wave_capture_t *capture);
void vcd_signals_free(vcd_signals_t *signals);

/* Takes what lies between $var and $end. `scope` is empty, or ends in a dot. `true_name` may be
 * NULL, and otherwise stands for the name that is declared. */
bool vcd_signals_declare(vcd_signals_t *signals, const char *scope, const char *declaration,
                         const char *true_name, GError **error);

/* Adds the channels to the capture, once all are declared. */
bool vcd_signals_name_channels(vcd_signals_t *signals, GError **error);

const vcd_signal_t *vcd_signals_find(const vcd_signals_t *signals, const char *identifier);

#endif
