include_directories(${PROJECT_SOURCE_DIR}/decoders)
ledsim_add_tests(ledsim_check m)
