# The ESP-IDF component, for the repository's root and for ledsim/. It compiles the core and the
# ports where they lie.
include("${CMAKE_CURRENT_LIST_DIR}/sources.cmake")

# ESP-IDF reads requirements before the configuration, so these are the same for every chip.
set(requirements esp_lcd esp_pm esp_timer)
if("${IDF_VERSION_MAJOR}.${IDF_VERSION_MINOR}" VERSION_LESS 5.3)
  list(APPEND requirements driver)
else()
  list(APPEND requirements esp_driver_gpio esp_driver_parlio esp_driver_rmt esp_driver_spi
                           esp_driver_uart)
endif()
if(IDF_VERSION_MAJOR GREATER 4)
  list(APPEND requirements esp_mm)
endif()

idf_component_register(
  SRCS ${LEDSIM_CORE_SOURCES} ${LEDSIM_PORT_SOURCES}
  INCLUDE_DIRS "${CMAKE_CURRENT_LIST_DIR}/../core/include" "${CMAKE_CURRENT_LIST_DIR}/include"
  PRIV_REQUIRES ${requirements})

if(CONFIG_LEDSIM_OPTIMIZE_FOR_SPEED)
  target_compile_options(${COMPONENT_LIB} PRIVATE -O2)
endif()
