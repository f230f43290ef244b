# The command, and the libraries with a CMake package and pkg-config files. The installed tree may
# be moved. `--component libraries` installs only the libraries.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

install(TARGETS ledsim)

set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME libraries)
install(TARGETS ledsim_core ledsim_wave ledsim_sim ledsim_firmware)
install(DIRECTORY core/include/ wave/include/ sim/include/ firmware/include/ TYPE INCLUDE)
install(DIRECTORY sim/idf DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/espsim)

set(wave_modules glib-2.0 libzip libdeflate zlib jansson)
get_target_property(sim_link_options ledsim_sim INTERFACE_LINK_OPTIONS)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/ledsim)
configure_package_config_file(cmake/ledsim-config.cmake.in package/ledsim-config.cmake
                              INSTALL_DESTINATION ${package_folder}
                              PATH_VARS CMAKE_INSTALL_LIBDIR CMAKE_INSTALL_INCLUDEDIR)
write_basic_package_version_file(package/ledsim-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/package/ledsim-config.cmake
              ${PROJECT_BINARY_DIR}/package/ledsim-config-version.cmake
        DESTINATION ${package_folder})

function(install_pkg_config part description)
  cmake_parse_arguments(PARSE_ARGV 2 pc "" "" "REQUIRES;CFLAGS;LIBS")
  foreach(field REQUIRES CFLAGS LIBS)
    list(JOIN pc_${field} " " pc_${field})
  endforeach()
  file(RELATIVE_PATH include_folder ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig
       ${CMAKE_INSTALL_FULL_INCLUDEDIR})
  configure_file(cmake/ledsim.pc.in package/ledsim-${part}.pc @ONLY)
  install(FILES ${PROJECT_BINARY_DIR}/package/ledsim-${part}.pc
          DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endfunction()

install_pkg_config(core "Timing plans, encoders and driver for WS28xx LED strips")
install_pkg_config(wave "Waveform files as streams of edges" REQUIRES ${wave_modules}
                   LIBS -pthread -lm)
install_pkg_config(sim "ESP-IDF's LCD, PARLIO, SPI and UART drivers in virtual time"
                   REQUIRES ledsim-wave CFLAGS "-isystem\${includedir}/espsim/idf"
                   LIBS ${sim_link_options})
install_pkg_config(firmware "ledsim's ESP-IDF ports, on the simulator"
                   REQUIRES ledsim-core ledsim-sim)
