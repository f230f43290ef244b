# The core's sources, for every build that compiles them.

# Sets `output` to the C files in a folder.
function(ledsim_find_sources output folder)
  # A folder's name may hold characters that a pattern would take as wildcards.
  string(REGEX REPLACE "[[*?]" "[\\0]" folder "${folder}")
  # ESP-IDF first reads a component as a script, where CMake refuses CONFIGURE_DEPENDS.
  set(watch CONFIGURE_DEPENDS)
  if(CMAKE_SCRIPT_MODE_FILE)
    set(watch "")
  endif()
  # The first letter leaves out the hidden files that editors and macOS put beside a source.
  file(GLOB sources ${watch} "${folder}/[a-z]*.c")
  set(${output} ${sources} PARENT_SCOPE)
endfunction()

ledsim_find_sources(LEDSIM_CORE_SOURCES "${CMAKE_CURRENT_LIST_DIR}")
