add_library(ledsim_wave INTERFACE)
target_include_directories(ledsim_wave INTERFACE include)
target_link_libraries(ledsim_wave INTERFACE PkgConfig::GLIB)
