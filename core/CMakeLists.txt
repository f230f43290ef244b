include(sources.cmake)
add_library(ledsim_core STATIC ${LEDSIM_CORE_SOURCES})
target_include_directories(ledsim_core PUBLIC include)
