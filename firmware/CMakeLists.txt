# The host's build of the ports, on the simulator. ESP-IDF builds them through ledsim/.
include(sources.cmake)
add_library(ledsim_firmware STATIC ${LEDSIM_PORT_SOURCES})
target_include_directories(ledsim_firmware PUBLIC include)
target_compile_definitions(ledsim_firmware PRIVATE ESPSIM_TICK_FROM_PROGRAM
                                                   CONFIG_SPI_MASTER_ISR_IN_IRAM=1)
target_link_libraries(ledsim_firmware PUBLIC ledsim_core ledsim_sim)

add_library(ledsim_demo STATIC EXCLUDE_FROM_ALL demo/main/demo.c)
target_link_libraries(ledsim_demo PUBLIC ledsim_firmware)
