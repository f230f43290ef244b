/* How the versions of ESP-IDF differ, as read in each release's source. The ports test these facts,
 * and never a version. From which version each port exists is in ledsim/esp_ports.h, and from which
 * each chip does is in chip.c. */
#ifndef LEDSIM_ESP_IDF_H
#define LEDSIM_ESP_IDF_H

#include "ledsim/esp_ports.h"

#include "esp_chip_info.h"
#include "sdkconfig.h"

/* Clocks */

#define LEDSIM_IDF_HAS_CLOCK_TREE LEDSIM_IDF_FROM(5, 1, 0)
#if LEDSIM_IDF_HAS_CLOCK_TREE
#define LEDSIM_IDF_LCD_SOURCE LCD_CLK_SRC_DEFAULT
#define LEDSIM_IDF_UART_SOURCE UART_SCLK_DEFAULT
#define LEDSIM_IDF_LCD_HZ ledsim_esp_source_hz(LCD_CLK_SRC_DEFAULT)
#define LEDSIM_IDF_RMT_HZ ledsim_esp_source_hz(RMT_CLK_SRC_DEFAULT)
#define LEDSIM_IDF_SPI_HZ ledsim_esp_source_hz(SPI_CLK_SRC_DEFAULT)
#define LEDSIM_IDF_UART_HZ ledsim_esp_source_hz(UART_SCLK_DEFAULT)
#else
/* These rates are the same on all four chips of 4.4. */
#define LEDSIM_IDF_LCD_SOURCE LCD_CLK_SRC_PLL160M
#define LEDSIM_IDF_UART_SOURCE UART_SCLK_APB
#define LEDSIM_IDF_LCD_HZ 160000000u
#define LEDSIM_IDF_RMT_HZ 80000000u
#define LEDSIM_IDF_SPI_HZ 80000000u
#define LEDSIM_IDF_UART_HZ 80000000u
#endif

/* Before hal_utils.h, the RGB LCD and PARLIO each worked out a divider in their own way. */
#define LEDSIM_IDF_HAS_HAL_UTILS LEDSIM_IDF_FROM(5, 2, 0)

/* Memory */

/* Earlier, no heap has both the PSRAM and the DMA capability, though DMA reads PSRAM. */
#define LEDSIM_IDF_PSRAM_HAS_DMA_CAP LEDSIM_IDF_FROM(5, 3, 0)

/* Without it, the I80 driver's own write-back has to do. */
#define LEDSIM_IDF_HAS_CACHE_SYNC LEDSIM_IDF_FROM(5, 1, 0)
#if LEDSIM_IDF_FROM(5, 2, 0)
#define LEDSIM_IDF_WRITE_BACK ESP_CACHE_MSYNC_FLAG_DIR_C2M
#else
#define LEDSIM_IDF_WRITE_BACK 0
#endif

/* In 4.4, PSRAM's speed is only a choice, with no number. */
#if defined(CONFIG_SPIRAM_SPEED)
#define LEDSIM_IDF_PSRAM_MHZ CONFIG_SPIRAM_SPEED
#elif defined(CONFIG_SPIRAM_SPEED_120M)
#define LEDSIM_IDF_PSRAM_MHZ 120
#elif defined(CONFIG_SPIRAM_SPEED_80M)
#define LEDSIM_IDF_PSRAM_MHZ 80
#elif defined(CONFIG_SPIRAM_SPEED_40M)
#define LEDSIM_IDF_PSRAM_MHZ 40
#else
#define LEDSIM_IDF_PSRAM_MHZ 0
#endif

/* Pins */

/* uart_set_pin() drives its pin high before it connects it, and deleting an RMT channel pulls its
 * pin up. To a strip, each would be a pulse. */
#define LEDSIM_IDF_PULSES_PINS (!LEDSIM_IDF_FROM(5, 4, 0))

/* LCD */

/* The field that sets the size of a DMA burst from PSRAM. */
#if LEDSIM_IDF_FROM(5, 3, 0)
#define LEDSIM_IDF_LCD_BURST_FIELD dma_burst_size
#else
#define LEDSIM_IDF_LCD_BURST_FIELD psram_trans_align
#endif

/* Earlier, a command always goes out on the data pins, and -1 as ones. */
#define LEDSIM_IDF_I80_SKIPS_COMMAND LEDSIM_IDF_FROM(4, 4, 5)

/* Earlier, the driver takes a pixel clock pin of -1 as an index into its table of pins. */
#define LEDSIM_IDF_RGB_CLOCK_PIN_IS_OPTIONAL LEDSIM_IDF_FROM(5, 2, 0)

/* Earlier, a frame buffer in PSRAM is refused unless it happens to be whole cache lines. */
#define LEDSIM_IDF_RGB_READS_PSRAM LEDSIM_IDF_FROM(5, 4, 0)

/* The driver may use a prescale of 1, and so another fraction, unless the clock idles high. */
#define LEDSIM_IDF_RGB_MAY_SKIP_PRESCALE (!LEDSIM_IDF_FROM(5, 4, 1))

#define LEDSIM_IDF_RGB_NEEDS_COLOR_FORMAT LEDSIM_IDF_FROM(6, 0, 0)

/* PARLIO */

/* Before the flag that asks for it, a full queue never blocks. */
#define LEDSIM_IDF_PARLIO_MAY_BLOCK                                                                \
    (LEDSIM_IDF_FROM(5, 2, 2) || (LEDSIM_IDF_FROM(5, 1, 5) && !LEDSIM_IDF_FROM(5, 2, 0)))

#define LEDSIM_IDF_PARLIO_RELEASES_GPIO0 LEDSIM_IDF_FROM(5, 5, 1)

/* RMT */

#define LEDSIM_IDF_RMT_IS_LEGACY (!LEDSIM_IDF_FROM(5, 1, 0))

/* It came in 5.3, but until 5.5 it may stay finished after a frame, and send nothing of the next.
 */
#define LEDSIM_IDF_RMT_HAS_SIMPLE_ENCODER LEDSIM_IDF_FROM(5, 5, 0)

/* The option that lets the interrupt run while the cache is off was renamed in 5.5. */
#if defined(CONFIG_RMT_TX_ISR_CACHE_SAFE) || defined(CONFIG_RMT_ISR_IRAM_SAFE)
#define LEDSIM_IDF_RMT_IS_CACHE_SAFE 1
#else
#define LEDSIM_IDF_RMT_IS_CACHE_SAFE 0
#endif

/* SPI */

#define LEDSIM_IDF_SPI_HAS_IDLE_LEVEL LEDSIM_IDF_FROM(5, 4, 0)

/* Earlier, the driver copies each transfer from PSRAM as it starts, which lengthens the gap. */
#define LEDSIM_IDF_SPI_READS_PSRAM LEDSIM_IDF_FROM(5, 5, 3)
#if LEDSIM_IDF_SPI_READS_PSRAM
#define LEDSIM_IDF_SPI_FROM_PSRAM SPI_TRANS_DMA_USE_PSRAM
#define LEDSIM_IDF_SPI_UNDERRUN SPI_TRANS_DMA_TX_FAIL
#else
#define LEDSIM_IDF_SPI_FROM_PSRAM 0
#define LEDSIM_IDF_SPI_UNDERRUN 0
#endif

/* UART */

/* A write goes into the ring in pieces of a quarter of it, and the FIFO's threshold is put back to
 * its default after each. */
#define LEDSIM_IDF_UART_FORGETS_THRESHOLD (!LEDSIM_IDF_FROM(5, 5, 4))

#endif
