ledsim_add_tests()

# `ledsim simulate` compiles the Arduino core for each chip. Here its C meets our own warnings.
file(GLOB arduino_core CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/sim/arduino/core/*.c)
add_library(arduino_core OBJECT ${arduino_core})
target_include_directories(arduino_core SYSTEM PRIVATE ${PROJECT_SOURCE_DIR}/sim/arduino/include
                                                       ${PROJECT_SOURCE_DIR}/sim/arduino/declared
                                                       ${PROJECT_SOURCE_DIR}/sim/idf)
target_compile_definitions(arduino_core PRIVATE CONFIG_IDF_TARGET_ESP32S3 CONFIG_FREERTOS_HZ=1000)
