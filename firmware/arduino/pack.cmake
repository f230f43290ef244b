# Packs the Arduino library: cmake -DOUTPUT=FOLDER -P pack.cmake
#
# Arduino compiles all that is under src/, and has only src/ on the include path. So the core's and
# the ports' public headers are merged there, and the host's code is left out.
cmake_minimum_required(VERSION 3.21)
if(NOT OUTPUT)
  message(FATAL_ERROR "Name a folder for the library, with -DOUTPUT=FOLDER before -P.")
endif()
get_filename_component(OUTPUT "${OUTPUT}" ABSOLUTE)
get_filename_component(root "${CMAKE_CURRENT_LIST_DIR}/../.." ABSOLUTE)
file(READ "${root}/library.json" manifest)
string(JSON version GET "${manifest}" version)
string(JSON description GET "${manifest}" description)

set(stage "${OUTPUT}/ledsim-arduino")
set(library "${stage}/ledsim")
file(REMOVE_RECURSE "${stage}")
file(COPY "${root}/core/include/" "${root}/firmware/include/" "${root}/firmware/ports"
     DESTINATION "${library}/src")
file(COPY "${root}/core/" DESTINATION "${library}/src/core"
     FILES_MATCHING REGEX "\\.[ch]$" PATTERN include EXCLUDE)
file(COPY "${CMAKE_CURRENT_LIST_DIR}/examples" DESTINATION "${library}")
file(COPY_FILE "${root}/LICENSES/MIT.txt" "${library}/LICENSE.txt")
configure_file("${CMAKE_CURRENT_LIST_DIR}/library.properties.in" "${library}/library.properties"
               @ONLY)

set(archive "${OUTPUT}/ledsim-arduino-${version}.zip")
execute_process(COMMAND "${CMAKE_COMMAND}" -E tar cf "${archive}" --format=zip ledsim
                WORKING_DIRECTORY "${stage}" COMMAND_ERROR_IS_FATAL ANY)
execute_process(COMMAND "${CMAKE_COMMAND}" -E echo "${archive}")
