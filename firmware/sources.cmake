# A row for each port: its file in ports/, the sdkconfig setting that says that a chip has the
# peripheral (- if all have it), and the ESP-IDF component that holds its driver.
set(LEDSIM_PORTS
    "i80     CONFIG_SOC_LCD_I80_SUPPORTED  esp_lcd"
    "rgb     CONFIG_SOC_LCD_RGB_SUPPORTED  esp_lcd"
    "parlio  CONFIG_SOC_PARLIO_SUPPORTED   esp_driver_parlio"
    "rmt     CONFIG_SOC_RMT_SUPPORTED      esp_driver_rmt"
    "spi     -                             esp_driver_spi"
    "uart    -                             esp_driver_uart")

# Sets LEDSIM_PORT_SOURCES and LEDSIM_PORT_COMPONENTS. `which` is ALL, or CONFIGURED for the ports
# of the chip in sdkconfig. ESP-IDF reads a component's requirements before its configuration, so
# the components are always those of every port.
function(ledsim_select_ports which)
  set(names bus chip frame hazards options pins)
  set(components esp_driver_gpio esp_mm esp_pm esp_timer)
  foreach(row IN LISTS LEDSIM_PORTS)
    string(REGEX MATCHALL "[^ ]+" cells "${row}")
    list(POP_FRONT cells name setting component)
    if(which STREQUAL "ALL" OR setting STREQUAL "-" OR ${setting})
      list(APPEND names ${name})
    endif()
    list(APPEND components ${component})
  endforeach()
  list(REMOVE_DUPLICATES components)
  list(TRANSFORM names REPLACE ".+" "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/ports/\\0.c")
  set(LEDSIM_PORT_SOURCES ${names} PARENT_SCOPE)
  set(LEDSIM_PORT_COMPONENTS ${components} PARENT_SCOPE)
endfunction()
