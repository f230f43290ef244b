/* Hints for the few loops that set the encoder's speed. None changes the bytes that it writes. */
#ifndef LEDSIM_TUNING_H
#define LEDSIM_TUNING_H

/* One with 64-bit words, which it loads and stores at any address. */
#define LEDSIM_LARGE_PROCESSOR (sizeof(void *) > 4)

#ifdef __GNUC__
#define LEDSIM_INLINE static inline __attribute__((always_inline))
#define LEDSIM_UNROLL _Pragma("GCC unroll 16")
#else
#define LEDSIM_INLINE static inline
#define LEDSIM_UNROLL
#endif

/* For a loop that gains too little to be worth its bytes where the build asks for small code. */
#ifdef __OPTIMIZE_SIZE__
#define LEDSIM_UNROLL_UNLESS_SMALL
#else
#define LEDSIM_UNROLL_UNLESS_SMALL LEDSIM_UNROLL
#endif

#endif
