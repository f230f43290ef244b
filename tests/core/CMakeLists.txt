ledsim_add_tests(ledsim_core)

# At -Os the encoders take other forms of their loops, which are held to the same oracle.
get_target_property(core_sources ledsim_core SOURCES)
add_library(small_core STATIC ${core_sources})
target_include_directories(small_core PUBLIC ${PROJECT_SOURCE_DIR}/core/include)
target_compile_options(small_core PRIVATE -Os)
foreach(encoder parallel spi)
  add_executable(test_core_small_${encoder} test_encoder_${encoder}.c)
  target_link_libraries(test_core_small_${encoder} PRIVATE small_core test_support)
  add_test(NAME core_small_${encoder} COMMAND test_core_small_${encoder})
endforeach()
