# How the addon links on each system. Node-API's functions come from the program that loads it.
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
  # The pool's threads outlive the worker that loaded the addon, so their code must stay mapped.
  target_link_options(addon PRIVATE LINKER:-z,nodelete)
  target_link_options(addon PRIVATE "-Wl,--version-script,${CMAKE_CURRENT_LIST_DIR}/exports.map")
elseif(APPLE)
  target_link_options(addon PRIVATE LINKER:-undefined,dynamic_lookup)
  # Otherwise the addon is named for the folder in which it was built.
  set_target_properties(addon PROPERTIES INSTALL_NAME_DIR @rpath BUILD_WITH_INSTALL_NAME_DIR ON)
elseif(WIN32)
  # A DLL is a runtime output, so cmake-js's folder for libraries does not apply to it.
  set_target_properties(addon PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/$<CONFIG>")
  # host_imports.cpp takes the place of cmake-js's node.lib and delay-load hook, which need MSVC.
  file(STRINGS node_modules/node-api-headers/def/node_api.def names REGEX "^(napi|node_api)_")
  list(TRANSFORM names REPLACE "^[a-z0-9_]+$" "LANEWISE_IMPORT(\\0)")
  list(JOIN names "\n" imports)
  file(GENERATE OUTPUT node_api_names.inc CONTENT "${imports}\n")
  target_sources(addon PRIVATE binding/windows/host_imports.cpp)
  target_include_directories(addon PRIVATE "${PROJECT_BINARY_DIR}")
  target_compile_definitions(addon PRIVATE NAPI_EXTERN=)
endif()
