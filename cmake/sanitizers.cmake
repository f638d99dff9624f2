# The builds of `npm run test:sanitize`. They take longer to compile than to run, so the flags favour the compiler.
set(CMAKE_CXX_FLAGS_RELEASE "-O1 -g1 -fno-omit-frame-pointer")
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY Release)

# Left to itself, the compiler instruments each primitive once instead of at every use in every unrolled loop.
set(LANEWISE_KERNEL_FLAGS -fno-unroll-loops -Dalways_inline=unused)

if(LANEWISE_SANITIZER STREQUAL "thread")
  add_compile_options(-fsanitize=thread)
  add_link_options(-fsanitize=thread)
  return()
endif()

# Null pointers and objects that are too small are AddressSanitizer's to find.
add_compile_options(-fsanitize=address,undefined -fno-sanitize=null,object-size,vptr,function)
add_compile_options(-fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS)
add_link_options(-fsanitize=address,undefined)
# Node is not instrumented, so an addon's run-time library is a shared one, which the tests preload.
string(APPEND CMAKE_SHARED_LINKER_FLAGS " -shared-libasan")

# The fuzzers link these same objects, and are guided by each edge of shared code and each function of the kernels.
add_compile_options(-fsanitize-coverage=inline-8bit-counters,pc-table)
list(APPEND LANEWISE_KERNEL_FLAGS -fsanitize-coverage=func)

list(APPEND LANEWISE_KERNEL_FLAGS "-D_Pragma(text)=" -Wno-builtin-macro-redefined -fno-sanitize-address-use-after-scope)
# These two would double the time of a vector target, to check the addresses that they check on the scalar one.
foreach(target IN LISTS LANEWISE_TARGETS)
  if(NOT target STREQUAL "Scalar")
    list(APPEND LANEWISE_FLAGS_${target} -fno-sanitize=pointer-overflow,alignment)
  endif()
endforeach()
