add_library(sim_bench STATIC bench.c rmt_bench.c stepper.c)
target_include_directories(sim_bench PUBLIC ${PROJECT_SOURCE_DIR}/sim)
target_link_libraries(sim_bench PUBLIC ledsim_sim_libc test_support)
ledsim_add_tests(sim_bench)

# test_own_driver.py builds this against the installed library. Here it meets our own warnings.
add_executable(example_strip ${PROJECT_SOURCE_DIR}/examples/own-driver/strip.c)
target_link_libraries(example_strip PRIVATE ledsim_sim_libc)
add_executable(example_strip_test ${PROJECT_SOURCE_DIR}/examples/own-driver/strip_test.c
                                  ${PROJECT_SOURCE_DIR}/examples/own-driver/strip.c)
target_link_libraries(example_strip_test PRIVATE ledsim_sim_libc ledsim_check)
