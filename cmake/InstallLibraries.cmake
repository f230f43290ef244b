# The libraries, with their public headers, a CMake package and pkg-config files. The installed tree
# may be moved. `--component libraries` installs only these.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)
set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME libraries)

function(install_library part description)
  cmake_parse_arguments(PARSE_ARGV 2 pc "" "" "REQUIRES;CFLAGS;LIBS")
  foreach(field REQUIRES CFLAGS LIBS)
    list(JOIN pc_${field} " " pc_${field})
  endforeach()
  file(RELATIVE_PATH include_folder ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig
       ${CMAKE_INSTALL_FULL_INCLUDEDIR})
  configure_file(cmake/ledsim.pc.in package/ledsim-${part}.pc @ONLY)
  install(FILES ${PROJECT_BINARY_DIR}/package/ledsim-${part}.pc
          DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
  install(TARGETS ledsim_${part})
endfunction()

install_library(core "Timing plans, encoders and driver for WS28xx LED strips")
install(DIRECTORY core/include/ TYPE INCLUDE)

if(NOT LEDSIM_CORE_ONLY)
  set(wave_modules glib-2.0 libzip libdeflate zlib jansson)
  install_library(wave "Waveform files as streams of edges" REQUIRES ${wave_modules}
                  LIBS -pthread -lm)
  # The folder's other headers serve the command, and may change.
  install(FILES wave/include/wave/stream.h wave/include/wave/reader.h wave/include/wave/sinks.h
          DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/wave)

  install_library(check "Checks LED signals against their datasheets"
                  REQUIRES ledsim-core ledsim-wave)
  install(FILES decoders/include/ledsim/check.h DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/ledsim)

  get_target_property(sim_link_options ledsim_sim_libc INTERFACE_LINK_OPTIONS)
  install_library(sim "ESP-IDF's LCD, PARLIO, SPI and UART drivers in virtual time"
                  REQUIRES ledsim-wave CFLAGS "-isystem\${includedir}/espsim/idf"
                  LIBS ${sim_link_options})
  install(FILES sim/include/espsim/chip.h sim/include/espsim/espsim.h
          DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/espsim)
  install(DIRECTORY sim/idf DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/espsim)

  install_library(firmware "ledsim's ESP-IDF ports, on the simulator"
                  REQUIRES ledsim-core ledsim-sim)
  install(DIRECTORY firmware/include/ TYPE INCLUDE)
endif()

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/ledsim)
configure_package_config_file(cmake/ledsim-config.cmake.in package/ledsim-config.cmake
                              INSTALL_DESTINATION ${package_folder}
                              PATH_VARS CMAKE_INSTALL_LIBDIR CMAKE_INSTALL_INCLUDEDIR)
write_basic_package_version_file(package/ledsim-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/package/ledsim-config.cmake
              ${PROJECT_BINARY_DIR}/package/ledsim-config-version.cmake
        DESTINATION ${package_folder})
