# The commands that register a component.

# Gives a component's target, and has the component built. One of ESP-IDF's own gets an empty target
# at once. One that is yet to be read gets its own later, which is soon enough to link with it.
function(ledsim_component_target variable component)
  ledsim_full_name(component "${component}")
  string(MAKE_C_IDENTIFIER "__idf_${component}" target)
  if(component IN_LIST LEDSIM_ALL)
    set_property(GLOBAL APPEND PROPERTY ledsim_wanted "${component}")
  else()
    ledsim_add_target(${target})
  endif()
  set(${variable} ${target} PARENT_SCOPE)
endfunction()

function(ledsim_require scope)
  foreach(component IN LISTS ARGN)
    ledsim_full_name(component "${component}")
    if(component IN_LIST LEDSIM_ALL AND NOT component STREQUAL COMPONENT_NAME)
      ledsim_component_target(target "${component}")
      _target_link_libraries(${COMPONENT_LIB} ${scope} ${target})
    endif()
  endforeach()
endfunction()

function(ledsim_list_sources variable)
  set(sources ${arg_SRCS})
  if(NOT sources)
    foreach(folder IN LISTS arg_SRC_DIRS)
      get_filename_component(folder "${folder}" ABSOLUTE)
      file(GLOB found "${folder}/*.c" "${folder}/*.cpp")
      list(APPEND sources ${found})
    endforeach()
  endif()
  set(kept)
  foreach(source IN LISTS sources)
    get_filename_component(source "${source}" ABSOLUTE)
    list(APPEND kept "${source}")
  endforeach()
  foreach(source IN LISTS arg_EXCLUDE_SRCS)
    get_filename_component(source "${source}" ABSOLUTE)
    list(REMOVE_ITEM kept "${source}")
  endforeach()
  set(${variable} "${kept}" PARENT_SCOPE)
endfunction()

function(ledsim_take_build_flags target)
  idf_build_get_property(folders INCLUDE_DIRECTORIES)
  idf_build_get_property(definitions COMPILE_DEFINITIONS)
  idf_build_get_property(options COMPILE_OPTIONS)
  idf_build_get_property(c_options C_COMPILE_OPTIONS)
  idf_build_get_property(cxx_options CXX_COMPILE_OPTIONS)
  target_include_directories(${target} PRIVATE ${folders})
  target_compile_definitions(${target} PRIVATE ${definitions})
  target_compile_options(${target} PRIVATE ${options} "$<$<COMPILE_LANGUAGE:C>:${c_options}>"
                         "$<$<COMPILE_LANGUAGE:CXX>:${cxx_options}>")
endfunction()

function(idf_component_register)
  set(lists SRCS SRC_DIRS EXCLUDE_SRCS INCLUDE_DIRS PRIV_INCLUDE_DIRS LDFRAGMENTS REQUIRES
            PRIV_REQUIRES REQUIRED_IDF_TARGETS EMBED_FILES EMBED_TXTFILES)
  cmake_parse_arguments(arg WHOLE_ARCHIVE "KCONFIG;KCONFIG_PROJBUILD" "${lists}" ${ARGN})
  if(arg_REQUIRED_IDF_TARGETS AND NOT IDF_TARGET IN_LIST arg_REQUIRED_IDF_TARGETS)
    list(JOIN arg_REQUIRED_IDF_TARGETS ", " chips)
    message(FATAL_ERROR "The component ${COMPONENT_NAME} is only for ${chips}; choose a --chip")
  endif()

  ledsim_list_sources(sources)
  # A target needs a file, even if it is one that is not compiled.
  add_library(${COMPONENT_LIB} STATIC ${sources} "${IDF_PATH}/CMakeLists.txt")
  set_target_properties(${COMPONENT_LIB} PROPERTIES LINKER_LANGUAGE C)
  string(REPLACE "__idf_" "idf::" alias ${COMPONENT_LIB})
  add_library(${alias} ALIAS ${COMPONENT_LIB})
  set_property(GLOBAL APPEND PROPERTY ledsim_targets ${COMPONENT_LIB})
  target_include_directories(${COMPONENT_LIB} PUBLIC ${arg_INCLUDE_DIRS}
                             PRIVATE ${arg_PRIV_INCLUDE_DIRS})
  idf_component_set_property("${COMPONENT_NAME}" INCLUDE_DIRS "${arg_INCLUDE_DIRS}")
  idf_component_set_property("${COMPONENT_NAME}" SRCS "${sources}")

  idf_component_get_property(dependencies "${COMPONENT_NAME}" DEPENDENCIES)
  foreach(dependency IN LISTS dependencies)
    ledsim_full_name(name "${dependency}")
    if(NOT name IN_LIST LEDSIM_ALL)
      ledsim_answer(missing "${dependency}")
    endif()
  endforeach()
  ledsim_require(PUBLIC ${arg_REQUIRES} ${dependencies})
  ledsim_require(PRIVATE ${arg_PRIV_REQUIRES})

  if(COMPONENT_NAME IN_LIST ledsim_mains)
    ledsim_require(PRIVATE ${ledsim_pending})
  endif()
  if(COMPONENT_NAME IN_LIST ledsim_mains OR arg_WHOLE_ARCHIVE)
    ledsim_answer(whole "${CMAKE_CURRENT_BINARY_DIR}")
  endif()
  ledsim_answer_paths(binary ${arg_EMBED_FILES})
  ledsim_answer_paths(text ${arg_EMBED_TXTFILES})
endfunction()

# ESP-IDF 3's way, in which a list may also be one string with spaces.
function(register_component)
  foreach(list SRCS SRCDIRS SRCEXCLUDE ADD_INCLUDEDIRS PRIV_INCLUDEDIRS REQUIRES PRIV_REQUIRES
          EMBED_FILES EMBED_TXTFILES)
    string(REPLACE " " ";" ${list} "${COMPONENT_${list}}")
  endforeach()
  idf_component_register(SRCS ${SRCS} SRC_DIRS ${SRCDIRS} EXCLUDE_SRCS ${SRCEXCLUDE}
                         INCLUDE_DIRS ${ADD_INCLUDEDIRS} PRIV_INCLUDE_DIRS ${PRIV_INCLUDEDIRS}
                         REQUIRES ${REQUIRES} PRIV_REQUIRES ${PRIV_REQUIRES}
                         EMBED_FILES ${EMBED_FILES} EMBED_TXTFILES ${EMBED_TXTFILES})
endfunction()

function(register_config_only_component)
  register_component()
endfunction()

# The build's flags are final only once all has been read. And the command of one empty file shows
# what a file needs in order to use every component.
function(ledsim_finish)
  get_property(targets GLOBAL PROPERTY ledsim_targets)
  foreach(target IN LISTS targets)
    ledsim_take_build_flags(${target})
  endforeach()
  add_library(ledsim_other_files OBJECT "${LEDSIM_OTHER_FILES}")
  _target_link_libraries(ledsim_other_files PRIVATE ${targets})
endfunction()
