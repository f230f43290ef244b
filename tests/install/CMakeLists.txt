# A sanitized library cannot be linked as a user would link it.
if(NOT LEDSIM_SANITIZE)
  ledsim_add_tests()
endif()
