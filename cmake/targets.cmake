# The instruction sets for which the kernels are compiled, and the flags of each.
# The flags may enable nothing that the CPU detection in src/runtime does not check.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64|amd64)$")
  set(LANEWISE_TARGETS Scalar Sse Avx2 Avx512)
elseif(CMAKE_SYSTEM_PROCESSOR MATCHES "^(aarch64|arm64|ARM64)$")
  set(LANEWISE_TARGETS Scalar Neon)
else()
  set(LANEWISE_TARGETS Scalar)
endif()

set(LANEWISE_FLAGS_Sse -msse4.2)
set(LANEWISE_FLAGS_Avx2 -mavx2 -mfma)
set(LANEWISE_FLAGS_Avx512 -mavx512f -mavx512bw -mavx512dq -mavx512vl -mfma)
