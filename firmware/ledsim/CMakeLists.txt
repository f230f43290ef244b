# The ESP-IDF component. It compiles the core and the ports where they lie.
get_filename_component(root "${CMAKE_CURRENT_LIST_DIR}" REALPATH)
get_filename_component(root "${root}/../.." ABSOLUTE)
include("${root}/core/sources.cmake")
include("${root}/firmware/sources.cmake")

set(peripherals spi uart)
if(CONFIG_SOC_LCD_I80_SUPPORTED)
  list(APPEND peripherals i80)
endif()
if(CONFIG_SOC_LCD_RGB_SUPPORTED)
  list(APPEND peripherals rgb)
endif()
if(CONFIG_SOC_PARLIO_SUPPORTED)
  list(APPEND peripherals parlio)
endif()
ledsim_port_sources(port_sources ${peripherals})

# ESP-IDF reads the requirements before the configuration, so they cannot depend on it.
idf_component_register(
  SRCS ${LEDSIM_CORE_SOURCES} ${port_sources}
  INCLUDE_DIRS "${root}/core/include" "${root}/firmware/include"
  PRIV_REQUIRES esp_driver_gpio esp_driver_parlio esp_driver_spi esp_driver_uart esp_lcd esp_pm
                esp_timer)

if(CONFIG_LEDSIM_OPTIMIZE_FOR_SPEED)
  target_compile_options(${COMPONENT_LIB} PRIVATE -O2)
endif()
