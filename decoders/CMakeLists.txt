file(GLOB sources CONFIGURE_DEPENDS *.c explain/*.c diff/*.c check/*.c kernels/*.c)
add_library(ledsim_check STATIC ${sources})
target_include_directories(ledsim_check PUBLIC include PRIVATE .)
target_link_libraries(ledsim_check PUBLIC ledsim_core ledsim_wave PRIVATE m)

add_subdirectory(pulseview)
