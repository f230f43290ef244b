add_executable(bench_encoders encoders.c)
target_include_directories(bench_encoders PRIVATE ../embedded ../support)
target_link_libraries(bench_encoders PRIVATE ledsim_core)
