file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
add_library(ledsim_wave STATIC ${sources})
target_include_directories(ledsim_wave PUBLIC include PRIVATE .)
target_link_libraries(ledsim_wave PUBLIC PkgConfig::GLIB
                      PRIVATE PkgConfig::ZIP PkgConfig::DEFLATE PkgConfig::ZLIB PkgConfig::JANSSON
                              Threads::Threads m)
