# Cross-compiles with `zig c++`, which brings each system's headers and links its own C++ library statically.
# tools/build/prebuilds.ts sets LANEWISE_ZIG to the program and LANEWISE_TRIPLE to the system.
list(APPEND CMAKE_TRY_COMPILE_PLATFORM_VARIABLES LANEWISE_ZIG LANEWISE_TRIPLE)

string(REGEX MATCH "^[^-]+" CMAKE_SYSTEM_PROCESSOR "${LANEWISE_TRIPLE}")
if(LANEWISE_TRIPLE MATCHES "-windows")
  set(CMAKE_SYSTEM_NAME Windows)
elseif(LANEWISE_TRIPLE MATCHES "-macos")
  set(CMAKE_SYSTEM_NAME Darwin)
else()
  set(CMAKE_SYSTEM_NAME Linux)
endif()

# cmake-js sets these for the system that it runs on, which need not be the target.
foreach(variable CMAKE_CXX_FLAGS CMAKE_SHARED_LINKER_FLAGS CMAKE_OSX_ARCHITECTURES)
  set(${variable} "" CACHE STRING "" FORCE)
endforeach()

# zig spends a minute on its C++ library for each mix of these flags. Here they reach CMake's probes too.
set(CMAKE_CXX_COMPILER "${LANEWISE_ZIG}" c++ -target ${LANEWISE_TRIPLE} -O2 -fPIC -fno-lto -s)
# CMake requires these programs, and never runs them.
set(CMAKE_RC_COMPILER "${LANEWISE_ZIG}")
set(CMAKE_INSTALL_NAME_TOOL "${LANEWISE_ZIG}")
