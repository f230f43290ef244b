enable_language(CXX)
ledsim_add_tests()

# Arduino-ESP32 2 compiles as C++11, and ESP-IDF with no exceptions.
add_executable(cpp_scenes scenes.cpp)
set_target_properties(cpp_scenes PROPERTIES CXX_STANDARD 11)
get_target_property(warnings cpp_scenes COMPILE_OPTIONS)
list(FILTER warnings EXCLUDE REGEX "prototypes$")
set_target_properties(cpp_scenes PROPERTIES COMPILE_OPTIONS "${warnings};-fno-exceptions;-fno-rtti")
target_include_directories(cpp_scenes PRIVATE stand_ins)
target_link_libraries(cpp_scenes PRIVATE ledsim_firmware ledsim_sim_libc)
