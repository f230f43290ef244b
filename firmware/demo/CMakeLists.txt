cmake_minimum_required(VERSION 3.22)
list(APPEND EXTRA_COMPONENT_DIRS "${CMAKE_CURRENT_LIST_DIR}/../ledsim")
include($ENV{IDF_PATH}/tools/cmake/project.cmake)
project(ledsim_demo)
