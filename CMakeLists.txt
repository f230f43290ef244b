cmake_minimum_required(VERSION 3.20)
project(ledsim VERSION 0.1.0 LANGUAGES C
        DESCRIPTION "Waveform simulator and checker for WS28xx LED strips")

option(LEDSIM_CORE_ONLY "Build only the core, which needs no libraries" OFF)
option(LEDSIM_TESTS "Build the tests" OFF)
option(LEDSIM_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)

include(cmake/Compiler.cmake)
add_subdirectory(core)
if(LEDSIM_CORE_ONLY)
  return()
endif()

include(cmake/Libraries.cmake)
foreach(folder wave sim firmware decoders src)
  add_subdirectory(${folder})
endforeach()

include(cmake/Install.cmake)

if(LEDSIM_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
