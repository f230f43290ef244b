#include "main/idle_loop.h"

#include <glib.h>
#include <stdint.h>
#include <string.h>
#include <ucontext.h>

#ifdef __x86_64__

enum {
    NO_OP = 0x90,
    SHORT_JUMP = 0xEB, /* a signed byte follows, which counts from the next instruction */
    MAX_INSTRUCTIONS = 128,
};

const void *espsim_idle_loop_at(const void *signal_context)
{
    const ucontext_t *context = signal_context;
    const uint8_t *start = NULL;
    memcpy(&start, &context->uc_mcontext.gregs[REG_RIP], sizeof start);
    const uint8_t *next = start;
    const uint8_t *jump = NULL;
    for (int i = 0; i < MAX_INSTRUCTIONS && (*next == NO_OP || *next == SHORT_JUMP); i++) {
        if (*next == SHORT_JUMP)
            jump = next;
        next += *next == NO_OP ? 1 : 2 + (int8_t)next[1];
        if (next == start)
            return jump;
    }
    return NULL;
}

#else

const void *espsim_idle_loop_at(const void *signal_context G_GNUC_UNUSED)
{
    return NULL;
}

#endif
