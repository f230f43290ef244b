# Sets `result` to the sources of the named peripherals' ports, and of what they share.
function(ledsim_port_sources result)
  set(names bus chip frame options pins ${ARGN})
  list(TRANSFORM names REPLACE ".+" "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/ports/\\0.c")
  set(${result} ${names} PARENT_SCOPE)
endfunction()
