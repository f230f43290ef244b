add_library(firmware_bench STATIC bench.c recording.c)
target_link_libraries(firmware_bench PUBLIC test_support ledsim_firmware ledsim_check)
ledsim_add_tests(firmware_bench)
target_link_libraries(test_firmware_demo PRIVATE ledsim_demo)
foreach(call esp_pm_lock_acquire esp_pm_lock_release esp_lcd_new_i80_bus esp_lcd_new_rgb_panel
             parlio_new_tx_unit spi_bus_initialize)
  target_link_options(test_firmware_system PRIVATE LINKER:--wrap=${call})
endforeach()

# The ports again, as they are compiled for older versions of ESP-IDF.
include(${PROJECT_SOURCE_DIR}/firmware/sources.cmake)
foreach(version 4.4.4 5.1.4)
  string(REPLACE "." "_" name firmware_idf_${version})
  string(REGEX MATCH "(.)\\.(.)\\.(.)" numbers ${version})
  add_library(${name} OBJECT ${LEDSIM_PORT_SOURCES})
  target_compile_definitions(${name} PRIVATE ESPSIM_TICK_FROM_PROGRAM
                             PUBLIC ESP_IDF_VERSION_MAJOR=${CMAKE_MATCH_1}
                                    ESP_IDF_VERSION_MINOR=${CMAKE_MATCH_2}
                                    ESP_IDF_VERSION_PATCH=${CMAKE_MATCH_3})
  target_compile_options(${name} PRIVATE -include ${CMAKE_CURRENT_SOURCE_DIR}/older_idf/held_pads.h)
  target_link_libraries(${name} PUBLIC firmware_bench)
  # The linter would otherwise read each port three times.
  set_target_properties(${name} PROPERTIES EXPORT_COMPILE_COMMANDS OFF)

  add_executable(test_${name} older_idf/older_idf.c)
  target_include_directories(test_${name} PRIVATE .)
  target_link_libraries(test_${name} PRIVATE ${name})
  foreach(call esp_lcd_panel_io_tx_color heap_caps_aligned_calloc uart_driver_install uart_set_pin
               uart_write_bytes)
    target_link_options(test_${name} PRIVATE LINKER:--wrap=${call})
  endforeach()
  add_test(NAME ${name} COMMAND test_${name})
endforeach()
