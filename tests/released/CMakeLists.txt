ledsim_add_tests()
# A sanitized library cannot be linked as a user would link it.
if(LEDSIM_SANITIZE)
  set_tests_properties(released_libraries PROPERTIES DISABLED ON)
endif()

# This is never built. It gives the linter the programs' include paths.
file(GLOB programs CONFIGURE_DEPENDS */programs/*.c)
add_library(released_programs OBJECT EXCLUDE_FROM_ALL ${programs})
target_link_libraries(released_programs PRIVATE ledsim_firmware)
