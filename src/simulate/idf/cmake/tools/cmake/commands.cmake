# ESP-IDF's commands, but for those that register a component.

function(ledsim_answer key value)
  file(APPEND "${LEDSIM_WORKSPACE}/answers.txt" "${key} ${value}\n")
endfunction()

function(ledsim_answer_paths key)
  foreach(path IN LISTS ARGN)
    get_filename_component(path "${path}" ABSOLUTE)
    ledsim_answer(${key} "${path}")
  endforeach()
endfunction()

# A target that takes any setting, and adds nothing to the build.
function(ledsim_add_target name)
  if(NOT TARGET ${name})
    add_library(${name} STATIC "${LEDSIM_OTHER_FILES}")
    set_target_properties(${name} PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
  endif()
endfunction()

function(ledsim_set_property property value)
  if("APPEND" IN_LIST ARGN)
    set_property(GLOBAL APPEND PROPERTY "${property}" "${value}")
  else()
    set_property(GLOBAL PROPERTY "${property}" "${value}")
  endif()
endfunction()

function(idf_build_set_property property value)
  ledsim_set_property(ledsim_build_${property} "${value}" ${ARGN})
endfunction()

function(idf_build_unset_property property)
  set_property(GLOBAL PROPERTY ledsim_build_${property})
endfunction()

# Most of the build's properties are variables of the same name as well.
function(idf_build_get_property variable property)
  set(BUILD_DIR "${CMAKE_BINARY_DIR}")
  set(IDF_TARGET_ARCH "${CONFIG_IDF_TARGET_ARCH}")
  set(PYTHON python3)
  get_property(value GLOBAL PROPERTY ledsim_build_${property})
  if(NOT DEFINED value)
    set(value "${${property}}")
  endif()
  set(${variable} "${value}" PARENT_SCOPE)
endfunction()

function(idf_component_set_property component property value)
  ledsim_full_name(component "${component}")
  ledsim_set_property("ledsim_${component}_${property}" "${value}" ${ARGN})
endfunction()

function(idf_component_get_property variable component property)
  ledsim_full_name(component "${component}")
  get_property(value GLOBAL PROPERTY "ledsim_${component}_${property}")
  if(property STREQUAL "COMPONENT_LIB")
    ledsim_component_target(value "${component}")
  endif()
  set(${variable} "${value}" PARENT_SCOPE)
endfunction()

function(idf_build_component folder)
  get_filename_component(folder "${folder}" ABSOLUTE)
  set_property(GLOBAL APPEND PROPERTY ledsim_extra_components "${folder}")
endfunction()

function(idf_component_optional_requires scope)
  foreach(component IN LISTS ARGN)
    ledsim_component_target(target "${component}")
    target_link_libraries(${COMPONENT_LIB} ${scope} ${target})
  endforeach()
endfunction()

function(component_compile_options)
  target_compile_options(${COMPONENT_LIB} PRIVATE ${ARGV})
endfunction()

function(component_compile_definitions)
  target_compile_definitions(${COMPONENT_LIB} PRIVATE ${ARGV})
endfunction()

# This answers as ESP-IDF does without Git, so that a commit alone changes no waveform.
function(git_describe variable)
  set(${variable} GIT-NOTFOUND PARENT_SCOPE)
endfunction()

function(target_add_binary_data target file type)
  string(TOLOWER "${type}" key)
  ledsim_answer_paths(${key} "${file}")
endfunction()

# A target such as idf::esp_timer is a component, which may be one of ESP-IDF's own.
function(target_link_libraries target)
  set(items)
  foreach(item IN LISTS ARGN)
    if(item MATCHES "^idf::(.+)")
      ledsim_component_target(item "${CMAKE_MATCH_1}")
    endif()
    list(APPEND items "${item}")
  endforeach()
  _target_link_libraries(${target} ${items})
endfunction()

# A library's tests and tools are no part of the firmware.
function(add_executable name)
  ledsim_add_target(${name})
endfunction()

# These are about the flash image, the chip's own libraries, or a compiler that is not asked.
foreach(command
        add_dependencies add_prebuilt_library enable_language esptool_py_flash_target
        esptool_py_flash_to_partition fatfs_create_rawflash_image fatfs_create_spiflash_image
        idf_component_add_link_dependency littlefs_create_partition_image
        nvs_create_partition_image partition_table_get_partition_info
        spiffs_create_partition_image target_compile_features target_linker_script
        ulp_embed_binary)
  function(${command})
  endfunction()
endforeach()
