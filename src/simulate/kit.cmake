# The kit is all that `ledsim simulate` builds a program from. It is one folder, of links in a build
# tree and of copies once installed, and src/cli/own_files.c knows both of its places.
set(kit ${PROJECT_BINARY_DIR}/simulate-kit)
set(installed_kit lib/ledsim/simulate-kit)
file(MAKE_DIRECTORY ${kit})

function(ledsim_kit_folder name folder)
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${folder} ${kit}/${name} SYMBOLIC)
  if(PROJECT_IS_TOP_LEVEL)
    install(DIRECTORY ${PROJECT_SOURCE_DIR}/${folder}/ DESTINATION ${installed_kit}/${name}
            COMPONENT command)
  endif()
endfunction()

function(ledsim_kit_library target)
  add_dependencies(ledsim ${target})
  add_custom_command(TARGET ledsim POST_BUILD VERBATIM
                     COMMAND ${CMAKE_COMMAND} -E create_symlink $<TARGET_FILE:${target}>
                             ${kit}/$<TARGET_FILE_NAME:${target}>)
  if(PROJECT_IS_TOP_LEVEL)
    install(FILES $<TARGET_FILE:${target}> DESTINATION ${installed_kit} COMPONENT command)
  endif()
endfunction()

ledsim_kit_folder(arduino sim/arduino)
ledsim_kit_folder(idf sim/idf)
ledsim_kit_folder(idf-cmake src/simulate/idf/cmake)
ledsim_kit_library(ledsim_sim)
ledsim_kit_library(ledsim_wave)

# What those libraries are linked with. Shared libraries go by the names that the command itself
# loads them by, so that a user needs no development packages.
get_target_property(link_flags ledsim_sim_libc INTERFACE_LINK_OPTIONS)
foreach(library ${GLIB_LINK_LIBRARIES} ${ZIP_LINK_LIBRARIES} ${DEFLATE_LINK_LIBRARIES}
                ${ZLIB_LINK_LIBRARIES} ${JANSSON_LINK_LIBRARIES})
  file(REAL_PATH ${library} library)
  string(REGEX REPLACE "(\\.so\\.[0-9]+)[.0-9]*$" "\\1" by_soname ${library})
  if(EXISTS ${by_soname})
    set(library ${by_soname})
  endif()
  list(APPEND link_flags ${library})
endforeach()
if(LEDSIM_SANITIZE)
  list(APPEND link_flags -fsanitize=address,undefined)
endif()
list(TRANSFORM link_flags REPLACE "(.+)" "\"\\1\",\n")
list(JOIN link_flags "" link_flags)
file(CONFIGURE OUTPUT kit_link_flags.def CONTENT "${link_flags}")
