/* B0 to B11111111: every string of one to eight binary digits. */
#pragma once

/* clang-format off */
#define ESPSIM_BINARY_0(digits) B##digits = 0b##digits,
#define ESPSIM_BINARY_1(digits) ESPSIM_BINARY_0(digits) ESPSIM_BINARY_0(digits##0) ESPSIM_BINARY_0(digits##1)
#define ESPSIM_BINARY_2(digits) ESPSIM_BINARY_0(digits) ESPSIM_BINARY_1(digits##0) ESPSIM_BINARY_1(digits##1)
#define ESPSIM_BINARY_3(digits) ESPSIM_BINARY_0(digits) ESPSIM_BINARY_2(digits##0) ESPSIM_BINARY_2(digits##1)
#define ESPSIM_BINARY_4(digits) ESPSIM_BINARY_0(digits) ESPSIM_BINARY_3(digits##0) ESPSIM_BINARY_3(digits##1)
#define ESPSIM_BINARY_5(digits) ESPSIM_BINARY_0(digits) ESPSIM_BINARY_4(digits##0) ESPSIM_BINARY_4(digits##1)
#define ESPSIM_BINARY_6(digits) ESPSIM_BINARY_0(digits) ESPSIM_BINARY_5(digits##0) ESPSIM_BINARY_5(digits##1)
#define ESPSIM_BINARY_7(digits) ESPSIM_BINARY_0(digits) ESPSIM_BINARY_6(digits##0) ESPSIM_BINARY_6(digits##1)
enum { ESPSIM_BINARY_7(0) ESPSIM_BINARY_7(1) };
/* clang-format on */
