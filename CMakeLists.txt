# The native addon and its tests. `npm run build` drives this through cmake-js: see docs/building.md.
cmake_minimum_required(VERSION 3.18)
project(lanewise LANGUAGES CXX)

option(LANEWISE_WERROR "Treat compiler warnings as errors" OFF)
set(LANEWISE_GENERATED "${PROJECT_SOURCE_DIR}/build/generated" CACHE PATH "Where the generators write")
set(LANEWISE_KERNELS_FROM "" CACHE PATH "A build that differs only in its C library, whose kernels this one links")

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

# Results are specified to the bit, so the compiler may not fuse a product with a sum.
add_compile_options(-ffp-contract=off -fno-math-errno -fno-strict-aliasing)
add_compile_options(-Wall -Wextra -Wno-psabi $<$<BOOL:${LANEWISE_WERROR}>:-Werror>)
include_directories(src "${LANEWISE_GENERATED}")

find_package(Threads REQUIRED)
include(cmake/targets.cmake)

# Shared code runs before the CPU is known, so it is compiled once, for the baseline.
file(GLOB_RECURSE shared_sources CONFIGURE_DEPENDS RELATIVE "${PROJECT_SOURCE_DIR}" src/*.cpp)
list(FILTER shared_sources EXCLUDE REGEX "^src/(kernels|math|simd)/")
add_library(shared OBJECT ${shared_sources})

# Everything under src/, for the addon and the native tests to link.
add_library(engine INTERFACE)
target_sources(engine INTERFACE $<TARGET_OBJECTS:shared>)
target_link_libraries(engine INTERFACE Threads::Threads)

file(GLOB_RECURSE kernel_sources CONFIGURE_DEPENDS src/kernels/*.cpp)
add_custom_target(kernels)
foreach(target IN LISTS LANEWISE_TARGETS)
  string(TOLOWER ${target} namespace)
  target_sources(engine INTERFACE $<TARGET_OBJECTS:kernels_${namespace}>)
  if(LANEWISE_KERNELS_FROM)
    include("${LANEWISE_KERNELS_FROM}/kernels_${namespace}.cmake")
    continue()
  endif()
  add_library(kernels_${namespace} OBJECT ${kernel_sources})
  target_compile_options(kernels_${namespace} PRIVATE ${LANEWISE_FLAGS_${target}} -fno-exceptions -fno-rtti)
  target_compile_definitions(kernels_${namespace} PRIVATE LANEWISE_TARGET=${target} LANEWISE_NAMESPACE=${namespace})
  add_dependencies(kernels kernels_${namespace})
  export(TARGETS kernels_${namespace} FILE kernels_${namespace}.cmake)
endforeach()

file(GLOB binding_sources CONFIGURE_DEPENDS binding/*.cpp)
add_library(addon SHARED ${binding_sources} ${CMAKE_JS_SRC})
set_target_properties(addon PROPERTIES OUTPUT_NAME lanewise PREFIX "" SUFFIX ".node")
target_include_directories(addon SYSTEM PRIVATE ${CMAKE_JS_INC} node_modules/node-addon-api)
target_compile_definitions(addon PRIVATE NAPI_VERSION=8 NAPI_CPP_EXCEPTIONS NODE_ADDON_API_DISABLE_DEPRECATED)
target_link_libraries(addon PRIVATE engine ${CMAKE_JS_LIB})
include(cmake/addon.cmake)

add_custom_target(native_tests)
file(GLOB test_sources CONFIGURE_DEPENDS test/native/*.cpp)
foreach(source IN LISTS test_sources)
  get_filename_component(name "${source}" NAME_WE)
  add_executable(test_${name} EXCLUDE_FROM_ALL "${source}")
  set_target_properties(test_${name} PROPERTIES OUTPUT_NAME ${name} RUNTIME_OUTPUT_DIRECTORY test)
  target_link_libraries(test_${name} PRIVATE engine)
  add_dependencies(native_tests test_${name})
endforeach()
