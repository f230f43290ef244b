file(GLOB sources CONFIGURE_DEPENDS engine/*.c calls/*.c)
add_library(ledsim_sim STATIC ${sources})
target_include_directories(ledsim_sim PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> PRIVATE .)
# ESP-IDF's names and macros are not ours to choose, so the compiler and the linter let them be.
target_include_directories(ledsim_sim SYSTEM PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/idf>)
target_link_libraries(ledsim_sim PUBLIC ledsim_wave)

# Firmware may give free() a block from heap_caps, and its failed assert must end only the run.
foreach(call free realloc __assert_fail)
  target_link_options(ledsim_sim INTERFACE LINKER:--wrap=${call},--undefined=__wrap_${call})
endforeach()
