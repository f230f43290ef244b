# The targets are built apart, with clang and its own sanitizers, so one run serves both builds.
if(NOT LEDSIM_SANITIZE)
  add_test(NAME fuzz_quick COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/run.py
                                   --quick --build ${PROJECT_BINARY_DIR}/fuzz)
  set_tests_properties(fuzz_quick PROPERTIES TIMEOUT 1200 LABELS whole_run)
endif()

# Never built: this only tells the linter how the targets compile.
file(GLOB sources CONFIGURE_DEPENDS targets/*.c)
add_library(fuzz_sources OBJECT EXCLUDE_FROM_ALL ${sources})
target_link_libraries(fuzz_sources PRIVATE ledsim_cli)
