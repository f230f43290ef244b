include(sources.cmake)
add_library(ledsim_core STATIC ${LEDSIM_CORE_SOURCES})
target_include_directories(ledsim_core PUBLIC include)
# These let a program that links with --gc-sections leave out the encoders and parts that it does
# not name.
target_compile_options(ledsim_core PRIVATE
                       "$<$<C_COMPILER_ID:GNU,Clang>:-ffunction-sections;-fdata-sections>")
