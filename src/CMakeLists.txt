file(GLOB sources CONFIGURE_DEPENDS */*.c */*/*.c)
list(FILTER sources EXCLUDE REGEX "/sigrok/module/[^/]*$")

# A subcommand is one file: the list that main.c includes is made from their names.
file(GLOB commands CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/commands commands/*.c)
list(TRANSFORM commands REPLACE "(.*)\\.c" "COMMAND(\\1_command)\n")
list(JOIN commands "" commands)
file(CONFIGURE OUTPUT commands.def CONTENT "${commands}")

add_library(ledsim_cli STATIC ${sources})
target_include_directories(ledsim_cli PUBLIC . ${CMAKE_CURRENT_BINARY_DIR})
target_compile_definitions(ledsim_cli PUBLIC LEDSIM_VERSION="${PROJECT_VERSION}")
target_link_libraries(ledsim_cli PUBLIC ledsim_decoders ledsim_firmware PkgConfig::JANSSON m)

add_executable(ledsim main.c)
target_link_libraries(ledsim PRIVATE ledsim_cli)
set_target_properties(ledsim PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

add_subdirectory(sigrok/module)
