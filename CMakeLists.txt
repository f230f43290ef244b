# ESP-IDF reads this folder as a component. A component that only adds it as a subdirectory gets the
# plain libraries, like any other project.
if(ESP_PLATFORM)
  get_filename_component(component_folder "${COMPONENT_DIR}" REALPATH)
  get_filename_component(this_folder "${CMAKE_CURRENT_LIST_DIR}" REALPATH)
  if(COMPONENT_DIR AND component_folder STREQUAL this_folder)
    include("${CMAKE_CURRENT_LIST_DIR}/firmware/component.cmake")
    return()
  endif()
endif()

cmake_minimum_required(VERSION 3.21)
project(ledsim VERSION 0.1.0 LANGUAGES C
        DESCRIPTION "Waveform simulator and checker for WS28xx LED strips")

# A bare-metal target has none of the host's libraries.
string(COMPARE EQUAL "${CMAKE_SYSTEM_NAME}" Generic bare_metal)
option(LEDSIM_CORE_ONLY "Build only the core, which needs no libraries" ${bare_metal})
option(LEDSIM_TESTS "Build the tests" OFF)
option(LEDSIM_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)

include(cmake/Compiler.cmake)

set(libraries core)
add_subdirectory(core)
if(NOT LEDSIM_CORE_ONLY)
  include(cmake/Libraries.cmake)
  list(APPEND libraries wave check sim firmware)
  foreach(folder wave sim firmware decoders src)
    add_subdirectory(${folder})
  endforeach()
endif()

# The names that find_package gives, for a project that takes this one with FetchContent.
foreach(library ${libraries})
  add_library(ledsim::${library} ALIAS ledsim_${library})
endforeach()

if(PROJECT_IS_TOP_LEVEL)
  include(cmake/InstallLibraries.cmake)
  if(NOT LEDSIM_CORE_ONLY)
    include(cmake/InstallCommand.cmake)
    include(cmake/Package.cmake)
  endif()
endif()

if(LEDSIM_TESTS AND NOT LEDSIM_CORE_ONLY)
  enable_testing()
  add_subdirectory(tests)
endif()
