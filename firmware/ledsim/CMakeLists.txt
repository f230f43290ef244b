# The component under the name ledsim, whatever the repository's folder is called.
get_filename_component(here "${CMAKE_CURRENT_LIST_DIR}" REALPATH)
if(NOT EXISTS "${here}/../component.cmake")
  message(FATAL_ERROR "ledsim: firmware/ledsim was copied without the sources that it compiles. "
                      "Use the repository's root as the component; a git dependency needs no path.")
endif()
include("${here}/../component.cmake")
