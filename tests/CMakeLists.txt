pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)
find_package(Python3 REQUIRED COMPONENTS Interpreter)

add_library(test_support INTERFACE)
target_include_directories(test_support INTERFACE support)
target_link_libraries(test_support INTERFACE PkgConfig::CMOCKA)

# `./dev test quick` leaves these out. They are slow, or need a browser, a cross compiler, clang,
# Debian's packaging tools, sigrok-cli or GTKWave.
set(whole_run_tests
    cli_diff_html cli_html cli_names install_cpp install_install released_libraries sigrok_module
    sigrok_pulseview sigrok_stock_decoder sim_own_driver simulate_project simulate_run
    simulate_sketch wave_files wave_fst wave_scan_neon)

# Each test_NAME.c in the calling folder is a program, and each test_NAME.py a unittest module.
# The arguments are the libraries that the programs link.
function(ledsim_add_tests)
  cmake_path(GET CMAKE_CURRENT_SOURCE_DIR FILENAME folder)
  file(GLOB files CONFIGURE_DEPENDS test_*.c test_*.py)
  foreach(file ${files})
    cmake_path(GET file STEM stem)
    string(REGEX REPLACE "^test_" "${folder}_" name ${stem})
    if(file MATCHES "\\.c$")
      add_executable(test_${name} ${file})
      target_link_libraries(test_${name} PRIVATE test_support ${ARGN})
      add_test(NAME ${name} COMMAND test_${name})
    else()
      add_test(NAME ${name} COMMAND Python3::Interpreter -B -m unittest ${stem}
               WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
    endif()
    set(environment LEDSIM_BUILD=${PROJECT_BINARY_DIR} PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/support
                    LSAN_OPTIONS=suppressions='${PROJECT_SOURCE_DIR}/tests/sigrok/leaks.supp':print_suppressions=0)
    # A skipped test would pass unseen, so unittest's and cmocka's words for one are a failure.
    set_tests_properties(${name} PROPERTIES TIMEOUT 600 ENVIRONMENT "${environment}"
                         FAIL_REGULAR_EXPRESSION "OK \\(skipped=;\\[  SKIPPED \\];Ran 0 tests")
    if(name IN_LIST whole_run_tests)
      set_tests_properties(${name} PROPERTIES LABELS whole_run)
    endif()
  endforeach()
endfunction()

file(GLOB lists CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(list ${lists})
  cmake_path(GET list PARENT_PATH folder)
  add_subdirectory(${folder})
endforeach()
