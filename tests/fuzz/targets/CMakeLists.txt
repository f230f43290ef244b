# A project of its own, which ../run.py builds with clang. Each fuzz_NAME.c is a libFuzzer target.
cmake_minimum_required(VERSION 3.20)
project(ledsim_fuzz LANGUAGES C)
cmake_path(SET root NORMALIZE ${CMAKE_CURRENT_SOURCE_DIR}/../../..)

set(LEDSIM_SANITIZE ON)
include(${root}/cmake/Compiler.cmake)
include(${root}/cmake/Libraries.cmake)
add_compile_options(-fsanitize=fuzzer-no-link,float-cast-overflow)
add_subdirectory(${root}/core core)
add_subdirectory(${root}/wave wave)

set(readers input/pixels/file input/pixels/rows input/pixels/color input/lanes/chipset_file
            input/lanes/chipset_profile cli/failure cli/options)
list(TRANSFORM readers REPLACE "(.+)" "${root}/src/\\1.c")
add_library(harness STATIC harness.c archive.c ${readers})
target_include_directories(harness PUBLIC ${root}/src)
target_link_libraries(harness PUBLIC ledsim_core ledsim_wave PkgConfig::ZLIB m)

file(GLOB files CONFIGURE_DEPENDS fuzz_*.c)
foreach(file ${files})
  cmake_path(GET file STEM name)
  add_executable(${name} ${file})
  target_link_libraries(${name} PRIVATE harness)
  target_link_options(${name} PRIVATE -fsanitize=fuzzer)
endforeach()
