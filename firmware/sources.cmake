# The ports' sources, for every build that compiles them. A port whose peripheral is missing
# compiles to nothing, so the list is the same for every chip.
set(LEDSIM_PORT_SOURCES
    absent.c bus.c chip.c frame.c hazards.c i80.c options.c parlio.c pins.c rgb.c rmt.c
    rmt_encoder.c rmt_legacy.c rmt_tx.c spi.c uart.c)
list(TRANSFORM LEDSIM_PORT_SOURCES PREPEND "${CMAKE_CURRENT_LIST_DIR}/ports/")
