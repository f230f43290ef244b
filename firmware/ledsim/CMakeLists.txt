# The ESP-IDF component. It compiles the core and the ports where they lie.
get_filename_component(root "${CMAKE_CURRENT_LIST_DIR}" REALPATH)
get_filename_component(root "${root}/../.." ABSOLUTE)
include("${root}/core/sources.cmake")
include("${root}/firmware/sources.cmake")

ledsim_select_ports(CONFIGURED)
idf_component_register(
  SRCS ${LEDSIM_CORE_SOURCES} ${LEDSIM_PORT_SOURCES}
  INCLUDE_DIRS "${root}/core/include" "${root}/firmware/include"
  PRIV_REQUIRES ${LEDSIM_PORT_COMPONENTS})

if(CONFIG_LEDSIM_OPTIMIZE_FOR_SPEED)
  target_compile_options(${COMPONENT_LIB} PRIVATE -O2)
endif()
