/* Where code and data lie makes no difference on the host, but for what DMA reads from PSRAM. */
#pragma once

#include "sdkconfig.h"

#define IRAM_ATTR
#define DRAM_ATTR
#define FORCE_IRAM_ATTR
#define RTC_DATA_ATTR
#define RTC_IRAM_ATTR
#define RTC_NOINIT_ATTR
#define __NOINIT_ATTR
#define EXT_RAM_BSS_ATTR __attribute__((section("espsim_ext_ram")))
#define EXT_RAM_ATTR EXT_RAM_BSS_ATTR
#define DRAM_STR(text) (text)
#define WORD_ALIGNED_ATTR __attribute__((aligned(4)))
#define DMA_ATTR WORD_ALIGNED_ATTR
#define FORCE_INLINE_ATTR static inline __attribute__((always_inline))
#define NOINLINE_ATTR __attribute__((noinline))
