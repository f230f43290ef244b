# Builds strip.c for the PC. An ESP-IDF project would list the same file in its main component.
cmake_minimum_required(VERSION 3.20)
project(strip C)

find_package(ledsim REQUIRED)
add_executable(strip strip.c)
target_link_libraries(strip PRIVATE ledsim::sim)

add_executable(strip_test strip_test.c strip.c)
target_link_libraries(strip_test PRIVATE ledsim::sim ledsim::check)
