/* What the chip has, as ESP-IDF 5.5 states it, for the parts that LED drivers ask about.
 *
 * A program that is compiled for no chip in particular gets the most that any simulated chip has.
 * At run time, a call then refuses what the chosen chip lacks. */
#pragma once

#include "sdkconfig.h"

/* clang-format off */

/* Takes the chip's column from a row of the table below. */
#if defined CONFIG_IDF_TARGET_ESP32
#define ESPSIM_CAP(any, esp32, s2, s3, c2, c3, c5, c6, h2, p4) esp32
#elif defined CONFIG_IDF_TARGET_ESP32S2
#define ESPSIM_CAP(any, esp32, s2, s3, c2, c3, c5, c6, h2, p4) s2
#elif defined CONFIG_IDF_TARGET_ESP32S3
#define ESPSIM_CAP(any, esp32, s2, s3, c2, c3, c5, c6, h2, p4) s3
#elif defined CONFIG_IDF_TARGET_ESP32C2
#define ESPSIM_CAP(any, esp32, s2, s3, c2, c3, c5, c6, h2, p4) c2
#elif defined CONFIG_IDF_TARGET_ESP32C3
#define ESPSIM_CAP(any, esp32, s2, s3, c2, c3, c5, c6, h2, p4) c3
#elif defined CONFIG_IDF_TARGET_ESP32C5
#define ESPSIM_CAP(any, esp32, s2, s3, c2, c3, c5, c6, h2, p4) c5
#elif defined CONFIG_IDF_TARGET_ESP32C6
#define ESPSIM_CAP(any, esp32, s2, s3, c2, c3, c5, c6, h2, p4) c6
#elif defined CONFIG_IDF_TARGET_ESP32H2
#define ESPSIM_CAP(any, esp32, s2, s3, c2, c3, c5, c6, h2, p4) h2
#elif defined CONFIG_IDF_TARGET_ESP32P4
#define ESPSIM_CAP(any, esp32, s2, s3, c2, c3, c5, c6, h2, p4) p4
#else
#define ESPSIM_CAP(any, esp32, s2, s3, c2, c3, c5, c6, h2, p4) any
#endif

#define ESPSIM_CHIP_TITLE ESPSIM_CAP("", "ESP32", "ESP32-S2", "ESP32-S3", "ESP32-C2", "ESP32-C3", \
                                     "ESP32-C5", "ESP32-C6", "ESP32-H2", "ESP32-P4")

/* Cores, memory and pins */
/*                                                     any  32  S2  S3  C2  C3  C5  C6  H2  P4 */
#define SOC_CPU_CORES_NUM                   ESPSIM_CAP( 2,  2,  1,  2,  1,  1,  1,  1,  1,  2)
#define SOC_GPIO_PIN_COUNT                  ESPSIM_CAP(55, 40, 47, 49, 21, 22, 29, 31, 28, 55)
#define SOC_GPIO_IN_RANGE_MAX               ESPSIM_CAP(54, 39, 46, 48, 20, 21, 28, 30, 27, 54)
#define SOC_GPIO_OUT_RANGE_MAX              ESPSIM_CAP(54, 33, 45, 48, 20, 21, 28, 30, 27, 54)
#define SOC_GPIO_VALID_GPIO_MASK            (((1ULL << SOC_GPIO_PIN_COUNT) - 1) & \
    ~(0ULL | ESPSIM_CAP(0, 0xf1000000, 0x3c00000, 0x3c00000, 0, 0, 0, 0, 0, 0)))
#define SOC_GPIO_VALID_OUTPUT_GPIO_MASK     (SOC_GPIO_VALID_GPIO_MASK & ((2ULL << SOC_GPIO_OUT_RANGE_MAX) - 1))
#if                                         ESPSIM_CAP( 1,  1,  1,  1,  0,  0,  1,  0,  0,  1)
#define SOC_SPIRAM_SUPPORTED 1
#endif
#if                                         ESPSIM_CAP( 1,  0,  1,  1,  0,  0,  1,  0,  0,  1)
#define SOC_PSRAM_DMA_CAPABLE 1
#endif
#if                                         ESPSIM_CAP( 1,  0,  0,  1,  1,  1,  1,  1,  1,  1)
#define SOC_GDMA_SUPPORTED 1
#define SOC_AHB_GDMA_SUPPORTED 1
#endif
#if                                         ESPSIM_CAP( 1,  0,  0,  0,  0,  0,  0,  0,  0,  1)
#define SOC_AXI_GDMA_SUPPORTED 1
#endif
#if                                         ESPSIM_CAP( 0,  0,  0,  0,  0,  0,  0,  0,  0,  1)
#define SOC_CACHE_INTERNAL_MEM_VIA_L1CACHE 1
#endif
#if                                         ESPSIM_CAP( 0,  0,  1,  1,  0,  0,  1,  0,  0,  1)
#define SOC_CACHE_WRITEBACK_SUPPORTED 1
#endif

/* RMT */
/*                                                     any  32  S2  S3  C2  C3  C5  C6  H2  P4 */
#if                                         ESPSIM_CAP( 1,  1,  1,  1,  0,  1,  1,  1,  1,  1)
#define SOC_RMT_SUPPORTED 1
#define SOC_RMT_GROUPS 1
#define SOC_RMT_CHANNELS_PER_GROUP          ESPSIM_CAP( 8,  8,  4,  8,  0,  4,  4,  4,  4,  8)
#define SOC_RMT_TX_CANDIDATES_PER_GROUP     ESPSIM_CAP( 8,  8,  4,  4,  0,  2,  2,  2,  2,  4)
#define SOC_RMT_RX_CANDIDATES_PER_GROUP     ESPSIM_CAP( 8,  8,  4,  4,  0,  2,  2,  2,  2,  4)
#define SOC_RMT_MEM_WORDS_PER_CHANNEL       ESPSIM_CAP(64, 64, 64, 48,  0, 48, 48, 48, 48, 48)
#endif
#if                                         ESPSIM_CAP( 1,  0,  1,  1,  0,  1,  1,  1,  1,  1)
#define SOC_RMT_SUPPORT_ASYNC_STOP 1
#define SOC_RMT_SUPPORT_TX_LOOP_COUNT 1
#define SOC_RMT_SUPPORT_TX_SYNCHRO 1
#define SOC_RMT_SUPPORT_TX_CARRIER_DATA_ONLY 1
#endif
#if                                         ESPSIM_CAP( 1,  0,  0,  1,  0,  0,  1,  1,  1,  1)
#define SOC_RMT_SUPPORT_TX_LOOP_AUTO_STOP 1
#endif
#if                                         ESPSIM_CAP( 1,  0,  0,  1,  0,  0,  0,  0,  0,  1)
#define SOC_RMT_SUPPORT_DMA 1
#endif
#if                                         ESPSIM_CAP( 1,  1,  1,  1,  0,  1,  0,  0,  0,  0)
#define SOC_RMT_SUPPORT_APB 1
#endif
#if                                         ESPSIM_CAP( 1,  0,  0,  1,  0,  1,  1,  1,  1,  1)
#define SOC_RMT_SUPPORT_XTAL 1
#endif
#if                                         ESPSIM_CAP( 1,  0,  0,  1,  0,  1,  0,  1,  1,  1)
#define SOC_RMT_SUPPORT_RC_FAST 1
#endif
#if                                         ESPSIM_CAP( 1,  1,  1,  0,  0,  0,  0,  0,  0,  0)
#define SOC_RMT_SUPPORT_REF_TICK 1
#define SOC_RMT_CHANNEL_CLK_INDEPENDENT 1
#endif
#if                                         ESPSIM_CAP( 1,  0,  0,  0,  0,  0,  1,  1,  1,  1)
#define SOC_RMT_SUPPORT_SLEEP_RETENTION 1
#endif

/* LCD. The ESP32 and the S2 drive I80 through I2S, which is not simulated. */
/*                                                     any  32  S2  S3  C2  C3  C5  C6  H2  P4 */
#if                                         ESPSIM_CAP( 1,  1,  1,  1,  0,  0,  0,  0,  0,  1)
#define SOC_LCD_I80_SUPPORTED 1
#endif
#if                                         ESPSIM_CAP( 1,  1,  1,  1,  0,  0,  0,  0,  0,  0)
#define SOC_LCD_I80_BUSES                   ESPSIM_CAP( 2,  2,  1,  1,  0,  0,  0,  0,  0,  0)
#define SOC_LCD_I80_BUS_WIDTH               ESPSIM_CAP(24, 24, 24, 16,  0,  0,  0,  0,  0,  0)
#endif
#if                                         ESPSIM_CAP( 1,  0,  0,  1,  0,  0,  0,  0,  0,  1)
#define SOC_LCD_RGB_SUPPORTED 1
#define SOC_LCDCAM_SUPPORTED 1
#define SOC_LCDCAM_I80_LCD_SUPPORTED 1
#define SOC_LCDCAM_I80_NUM_BUSES 1
#define SOC_LCDCAM_I80_BUS_WIDTH            ESPSIM_CAP(24,  0,  0, 16,  0,  0,  0,  0,  0, 24)
#define SOC_LCDCAM_RGB_LCD_SUPPORTED 1
#define SOC_LCDCAM_RGB_DATA_WIDTH           ESPSIM_CAP(24,  0,  0, 16,  0,  0,  0,  0,  0, 24)
#endif
#if                                         ESPSIM_CAP( 1,  0,  0,  1,  0,  0,  0,  0,  0,  0)
#define SOC_LCD_RGB_DATA_WIDTH 16
#endif

/* PARLIO */
/*                                                     any  32  S2  S3  C2  C3  C5  C6  H2  P4 */
#if                                         ESPSIM_CAP( 1,  0,  0,  0,  0,  0,  1,  1,  1,  1)
#define SOC_PARLIO_SUPPORTED 1
#define SOC_PARLIO_GROUPS 1
#define SOC_PARLIO_TX_UNITS_PER_GROUP 1
#define SOC_PARLIO_TX_UNIT_MAX_DATA_WIDTH   ESPSIM_CAP(16,  0,  0,  0,  0,  0,  8, 16,  8, 16)
#endif
#if                                         ESPSIM_CAP( 1,  0,  0,  0,  0,  0,  1,  0,  1,  1)
#define SOC_PARLIO_TRANS_BIT_ALIGN 1
#define SOC_PARLIO_TX_CLK_SUPPORT_GATING 1
#define SOC_PARLIO_TX_SUPPORT_LOOP_TRANSMISSION 1
#endif
#if                                         ESPSIM_CAP( 1,  0,  0,  0,  0,  0,  1,  0,  0,  0)
#define SOC_PARLIO_TX_SUPPORT_EOF_FROM_DMA 1
#endif

/* SPI */
/*                                                     any  32  S2  S3  C2  C3  C5  C6  H2  P4 */
#define SOC_GPSPI_SUPPORTED 1
#define SOC_SPI_PERIPH_NUM                  ESPSIM_CAP( 3,  3,  3,  3,  2,  2,  2,  2,  2,  3)
#define SOC_SPI_MAXIMUM_BUFFER_SIZE         ESPSIM_CAP(64, 64, 72, 64, 64, 64, 64, 64, 64, 64)
#if                                         ESPSIM_CAP( 1,  0,  1,  1,  0,  0,  0,  0,  0,  1)
#define SOC_SPI_SUPPORT_OCT 1
#endif
#if                                         ESPSIM_CAP( 1,  1,  1,  1,  0,  1,  0,  0,  0,  0)
#define SOC_SPI_SUPPORT_CLK_APB 1
#endif
#if                                         ESPSIM_CAP( 1,  0,  0,  1,  1,  1,  1,  1,  1,  1)
#define SOC_SPI_SUPPORT_CLK_XTAL 1
#endif

/* UART */
/*                                                     any  32  S2  S3  C2  C3  C5  C6  H2  P4 */
#define SOC_UART_SUPPORTED 1
#define SOC_UART_NUM                        ESPSIM_CAP( 5,  3,  2,  3,  2,  2,  3,  3,  2,  6)
#define SOC_UART_HP_NUM                     ESPSIM_CAP( 5,  3,  2,  3,  2,  2,  2,  2,  2,  5)
#define SOC_UART_FIFO_LEN 128
#define SOC_UART_BITRATE_MAX               (ESPSIM_CAP(50, 50, 50, 50, 25, 50, 50, 50, 50, 50) * 100000)
#if                                         ESPSIM_CAP( 1,  1,  1,  1,  0,  1,  0,  0,  0,  0)
#define SOC_UART_SUPPORT_APB_CLK 1
#endif
#if                                         ESPSIM_CAP( 1,  0,  0,  1,  1,  1,  1,  1,  1,  1)
#define SOC_UART_SUPPORT_XTAL_CLK 1
#endif

/* I2S, which is not simulated. A driver that can use it must still choose as it does on the chip. */
/*                                                     any  32  S2  S3  C2  C3  C5  C6  H2  P4 */
#if                                         ESPSIM_CAP( 0,  1,  1,  1,  0,  1,  1,  1,  1,  1)
#define SOC_I2S_SUPPORTED 1
#endif

/* clang-format on */
