# The core's sources, for every build that compiles them.
set(LEDSIM_CORE_SOURCES
    block.c chipset.c chipset_source.c clock.c driver.c encoder_parallel.c encoder_raster.c
    encoder_rmt.c encoder_spi.c encoder_uart.c layout.c nibbles.c pixels.c plan.c sliced.c slots.c
    status.c timing.c)
list(TRANSFORM LEDSIM_CORE_SOURCES PREPEND "${CMAKE_CURRENT_LIST_DIR}/")
