# The decoder for PulseView: the Python in ledsim/, and the chipset table written from the core's.
# It is put together in a folder that SIGROKDECODE_DIR can name.
set(package ${PROJECT_BINARY_DIR}/sigrok-decoders/ledsim)

add_executable(write_chipsets write_chipsets.c)
target_link_libraries(write_chipsets PRIVATE ledsim_core PkgConfig::JANSSON)

file(GLOB scripts CONFIGURE_DEPENDS ledsim/*.py)
add_custom_command(OUTPUT ${package}/chipsets.json
                   COMMAND ${CMAKE_COMMAND} -E make_directory ${package}
                   COMMAND ${CMAKE_COMMAND} -E copy ${scripts} ${package}
                   COMMAND write_chipsets ${package}/chipsets.json
                   DEPENDS write_chipsets ${scripts})
add_custom_target(pulseview_decoder ALL DEPENDS ${package}/chipsets.json)
