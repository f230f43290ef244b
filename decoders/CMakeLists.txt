file(GLOB sources CONFIGURE_DEPENDS *.c explain/*.c diff/*.c check/*.c kernels/*.c)
add_library(ledsim_decoders STATIC ${sources})
target_include_directories(ledsim_decoders PUBLIC include PRIVATE .)
target_link_libraries(ledsim_decoders PUBLIC ledsim_core ledsim_wave PRIVATE m)

add_subdirectory(pulseview)
