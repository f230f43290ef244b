# Stands in for ESP-IDF's build system, so that CMake reads a project's own files as they are. It
# builds nothing. The folder cmake/ is IDF_PATH, and cmake_run.c runs CMake twice, with settings.cmake
# beside the build folder. Each pass writes lines of a key and a value to answers.txt there.
#
#   find      stops at project(), and answers
#               sdkconfig, defaults, target   the project's files of options, and its IDF_TARGET
#               kconfig                       each component's Kconfig files
#   describe  knows the chip and the options, writes compile_commands.json, and answers
#               component      the folder of each one that is built
#               whole          the build folder of each one that is linked even if nothing uses it
#               binary, text   files to embed
#               missing        dependencies that the component manager has not fetched
include_guard(GLOBAL)
cmake_policy(VERSION 3.20)
get_filename_component(LEDSIM_WORKSPACE "${CMAKE_BINARY_DIR}" DIRECTORY)
include("${LEDSIM_WORKSPACE}/settings.cmake")

set(IDF_PATH "$ENV{IDF_PATH}")
set(ESP_PLATFORM 1)
set(LEDSIM_OTHER_FILES "${LEDSIM_WORKSPACE}/ledsim_other_files.c")
file(TOUCH "${LEDSIM_OTHER_FILES}")
foreach(script version commands component search)
  include("${CMAKE_CURRENT_LIST_DIR}/${script}.cmake")
endforeach()

# No compiler is run, so CMake is told what it would have found.
set(CMAKE_SYSTEM_NAME Generic)
foreach(language C CXX)
  set(CMAKE_${language}_COMPILER "${CMAKE_COMMAND}")
  set(CMAKE_${language}_COMPILER_ID GNU)
  set(CMAKE_${language}_COMPILER_VERSION 14.2.0)
  set(CMAKE_${language}_COMPILER_ID_RUN TRUE)
  set(CMAKE_${language}_COMPILER_FORCED TRUE)
  set(CMAKE_${language}_STANDARD_COMPUTED_DEFAULT 17)
  set(CMAKE_${language}_EXTENSIONS_COMPUTED_DEFAULT ON)
  set(CMAKE_${language}_FLAGS "" CACHE STRING "")
endforeach()
set(CMAKE_EXPORT_COMPILE_COMMANDS ON CACHE BOOL "" FORCE)
set(CMAKE_SKIP_INSTALL_RULES ON)
set(CMAKE_SUPPRESS_REGENERATION ON)

macro(project)
  if(NOT CMAKE_CURRENT_SOURCE_DIR STREQUAL CMAKE_SOURCE_DIR)
    _project(${ARGV}) # of a library, further down
  elseif(LEDSIM_PASS STREQUAL "find")
    _project(${ARGV0} NONE)
    ledsim_answer_option_files()
    ledsim_find_components()
    return()
  else()
    cmake_parse_arguments(ledsim "" VERSION "" ${ARGV})
    _project(${ARGV0} C CXX)
    set(PROJECT_DIR "${CMAKE_SOURCE_DIR}")
    set(PROJECT_VERSION "${ledsim_VERSION}")
    if(NOT DEFINED PROJECT_VER)
      set(PROJECT_VER 1)
    endif()
    ledsim_add_target(${ARGV0}.elf)
    idf_build_set_property(EXECUTABLE ${ARGV0}.elf)
    ledsim_find_components()
    ledsim_add_components()
    cmake_language(DEFER CALL ledsim_finish)
  endif()
endmacro()

function(ledsim_answer_option_files)
  if(NOT LEDSIM_PROJECT)
    return()
  endif()
  if(NOT SDKCONFIG)
    set(SDKCONFIG sdkconfig)
  endif()
  if(NOT SDKCONFIG_DEFAULTS)
    set(SDKCONFIG_DEFAULTS sdkconfig.defaults)
  endif()
  ledsim_answer_paths(sdkconfig "${SDKCONFIG}")
  ledsim_answer_paths(defaults ${SDKCONFIG_DEFAULTS})
  if(IDF_TARGET)
    ledsim_answer(target "${IDF_TARGET}")
  elseif(NOT "$ENV{IDF_TARGET}" STREQUAL "")
    ledsim_answer(target "$ENV{IDF_TARGET}")
  endif()
endfunction()
