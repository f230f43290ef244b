/* Lets the tests hold each set of kernels against the rules as lane_pulses.c defines them. */
#ifndef CHECKER_KERNELS_H
#define CHECKER_KERNELS_H

#include "kernels/kernels.h"
#include "ws/checker.h"

/* Before the stream begins. With NULL, every edge is judged by itself. */
void ws_checker_use_kernels(ws_checker_t *checker, const kernels_t *kernels);

#endif
