# The core's and the ports' sources, for every build that compiles them. A port whose peripheral is
# missing compiles to a stub, so the list is the same for every chip.
include("${CMAKE_CURRENT_LIST_DIR}/../core/sources.cmake")
ledsim_find_sources(LEDSIM_PORT_SOURCES "${CMAKE_CURRENT_LIST_DIR}/ports")
