ledsim_add_tests()

# `ledsim simulate` compiles the Arduino core for each chip. Here its C meets our own warnings.
file(GLOB arduino_core CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/sim/arduino/core/*.c)
add_library(arduino_core OBJECT ${arduino_core})
target_include_directories(arduino_core SYSTEM PRIVATE ${PROJECT_SOURCE_DIR}/sim/arduino/include
                                                       ${PROJECT_SOURCE_DIR}/sim/arduino/declared
                                                       ${PROJECT_SOURCE_DIR}/sim/idf)
target_compile_definitions(arduino_core PRIVATE CONFIG_IDF_TARGET_ESP32S3 CONFIG_FREERTOS_HZ=1000)

# Only `ledsim simulate` builds the example. This gives the linter its flags.
add_library(example_rmt_project OBJECT EXCLUDE_FROM_ALL
            ${PROJECT_SOURCE_DIR}/examples/rmt-project/main/main.c)
target_compile_definitions(example_rmt_project PRIVATE CONFIG_STRIP_GPIO=4 CONFIG_STRIP_LEDS=60)
target_link_libraries(example_rmt_project PRIVATE ledsim::sim)
