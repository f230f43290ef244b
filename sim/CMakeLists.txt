file(GLOB sources CONFIGURE_DEPENDS *.c */*.c)
add_library(ledsim_sim STATIC ${sources})
target_include_directories(ledsim_sim PUBLIC include PRIVATE .)
# ESP-IDF's names and macros are not ours to choose, so the compiler and the linter let them be.
target_include_directories(ledsim_sim SYSTEM PUBLIC idf)
target_compile_definitions(ledsim_sim PRIVATE ESPSIM_TICK_FROM_PROGRAM)
target_link_libraries(ledsim_sim PUBLIC ledsim_wave)

# For programs that run other people's firmware: sends these calls to system/libc.c. ledsim's own
# ports make none of them, so the command does without.
add_library(ledsim_sim_libc INTERFACE)
target_link_libraries(ledsim_sim_libc INTERFACE ledsim_sim)
set(calls free realloc __assert_fail usleep sleep nanosleep clock_gettime gettimeofday time
          _ZNSt6chrono3_V212steady_clock3nowEv _ZNSt6chrono3_V212system_clock3nowEv)
list(TRANSFORM calls PREPEND --wrap=)
list(JOIN calls , calls)
target_link_options(ledsim_sim_libc INTERFACE -Wl,--undefined=__wrap_free,${calls})
