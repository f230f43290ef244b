# The only code that links libsigrok and libsigrokdecode. They slow every start, so the command
# opens this module when it needs it: see cli/own_files.c, which knows both of its places.
add_library(ledsim_sigrok MODULE acquire.c decode.c device.c feed.c file.c log.c module.c
                                 driver_option.c)
target_link_libraries(ledsim_sigrok PRIVATE PkgConfig::SIGROK PkgConfig::SIGROKDECODE
                                            PkgConfig::GLIB)
set_target_properties(ledsim_sigrok PROPERTIES
                      PREFIX "" OUTPUT_NAME ledsim-sigrok C_VISIBILITY_PRESET hidden
                      LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
add_dependencies(ledsim ledsim_sigrok)
