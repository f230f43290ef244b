/* Hints for the few loops that set the encoder's speed. None changes the bytes that it writes. */
#ifndef LEDSIM_TUNING_H
#define LEDSIM_TUNING_H

/* Such a processor is taken to have fast unaligned loads and stores. */
#define LEDSIM_64_BIT_PROCESSOR (sizeof(void *) > 4)

#ifdef __GNUC__
#define LEDSIM_INLINE static inline __attribute__((always_inline))
#define LEDSIM_UNROLL _Pragma("GCC unroll 16")
#else
#define LEDSIM_INLINE static inline
#define LEDSIM_UNROLL
#endif

/* This unrolls a loop except at -Os, where the gain in speed is not worth the flash. */
#ifdef __OPTIMIZE_SIZE__
#define LEDSIM_UNROLL_UNLESS_SMALL
#else
#define LEDSIM_UNROLL_UNLESS_SMALL LEDSIM_UNROLL
#endif

#endif
