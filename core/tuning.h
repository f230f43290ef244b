/* Hints for the few loops that set the encoder's speed. None changes the bytes that it writes. */
#ifndef LEDSIM_TUNING_H
#define LEDSIM_TUNING_H

/* Such a processor is taken to have fast unaligned loads and stores. */
#define LEDSIM_64_BIT_PROCESSOR (sizeof(void *) > 4)

#ifdef __GNUC__
#define LEDSIM_INLINE static inline __attribute__((always_inline))
#define LEDSIM_PRAGMA(text) _Pragma(#text)
#define LEDSIM_MAY_ALIAS __attribute__((may_alias))
/* Makes the compiler forget what it knows of a variable's value. It costs no instruction. */
#define LEDSIM_FORGET(variable) __asm__("" : "+r"(variable))
#else
#define LEDSIM_INLINE static inline
#define LEDSIM_PRAGMA(text)
#define LEDSIM_MAY_ALIAS
#define LEDSIM_FORGET(variable) ((void)0)
#endif

#define LEDSIM_UNROLL LEDSIM_PRAGMA(GCC unroll 48)

/* At -Os, a gain in speed is not worth the flash of an unrolled loop, or of another form of one.
 * Only LEDSIM_UNROLL still unrolls there, and is for loops of a few turns. */
#ifdef __OPTIMIZE_SIZE__
#define LEDSIM_SMALL 1
#define LEDSIM_UNROLL_UNLESS_SMALL
#define LEDSIM_UNROLL_BY(times)
#else
#define LEDSIM_SMALL 0
#define LEDSIM_UNROLL_UNLESS_SMALL LEDSIM_UNROLL
#define LEDSIM_UNROLL_BY(times) LEDSIM_PRAGMA(GCC unroll times)
#endif

#endif
