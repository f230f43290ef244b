file(GLOB sources CONFIGURE_DEPENDS */*.c */*/*.c */*/*/*.c)
list(FILTER sources EXCLUDE REGEX "/sigrok/module/[^/]*$")

# A subcommand or a peripheral is one file. This writes ROW(NAME) for each NAME.c in a folder, but
# for those that match `excluded`, so that a new file needs no edit to a list.
function(ledsim_list_rows output folder excluded)
  file(GLOB rows CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/${folder} ${folder}/*.c)
  list(FILTER rows EXCLUDE REGEX "${excluded}")
  list(TRANSFORM rows REPLACE "(.*)\\.c" "ROW(\\1)\n")
  list(JOIN rows "" rows)
  file(CONFIGURE OUTPUT ${output} CONTENT "${rows}")
endfunction()
ledsim_list_rows(commands.def commands "^$")
ledsim_list_rows(peripherals.def encode/peripherals "^peripheral")

add_library(ledsim_cli STATIC ${sources})
target_include_directories(ledsim_cli PUBLIC . ${CMAKE_CURRENT_BINARY_DIR})
target_compile_definitions(ledsim_cli PUBLIC LEDSIM_VERSION="${PROJECT_VERSION}")
# An option's row leaves out the members that it does not need.
target_compile_options(ledsim_cli PUBLIC -Wno-missing-field-initializers)
target_link_libraries(ledsim_cli PUBLIC ledsim_check ledsim_firmware PkgConfig::JANSSON m)

add_executable(ledsim main.c)
target_link_libraries(ledsim PRIVATE ledsim_cli)
set_target_properties(ledsim PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

add_subdirectory(sigrok/module)
include(simulate/kit.cmake)
