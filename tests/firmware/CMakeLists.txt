add_library(firmware_bench STATIC bench.c recording.c)
target_link_libraries(firmware_bench PUBLIC test_support ledsim_firmware ledsim_check)
ledsim_add_tests(firmware_bench)
target_link_libraries(test_firmware_demo PRIVATE ledsim_demo)
foreach(call esp_pm_lock_acquire esp_pm_lock_release esp_lcd_new_i80_bus esp_lcd_new_rgb_panel
             parlio_new_tx_unit spi_bus_initialize)
  target_link_options(test_firmware_system PRIVATE LINKER:--wrap=${call})
endforeach()
