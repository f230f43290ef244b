file(GLOB sources CONFIGURE_DEPENDS engine/*.c calls/*.c main/*.c)
add_library(ledsim_sim STATIC ${sources})
target_include_directories(ledsim_sim PUBLIC include PRIVATE .)
# ESP-IDF's names and macros are not ours to choose, so the compiler and the linter let them be.
target_include_directories(ledsim_sim SYSTEM PUBLIC idf)
target_link_libraries(ledsim_sim PUBLIC ledsim_wave)

# Firmware may give free() a block from heap_caps, and its failed assert must end only the run.
foreach(call free realloc __assert_fail)
  target_link_options(ledsim_sim INTERFACE -Wl,--wrap=${call},--undefined=__wrap_${call})
endforeach()
