// WebAssembly cannot address the caller's memory. There a program's arrays have a shape but no origin, and
// the host moves each tile between an array and a tile buffer.
#pragma once

#include <cstddef>

#if defined(__wasm__)
#define LANEWISE_FROM_HOST(name) [[clang::import_name(name)]]
#else
#define LANEWISE_FROM_HOST(name)
#endif

namespace lanewise {

#if defined(__wasm__)
constexpr bool kHostHoldsArrays = true;
#else
constexpr bool kHostHoldsArrays = false;
#endif

/// Fills `buffer`, row after row, from a rectangle of the program's array number `array`.
LANEWISE_FROM_HOST("fetchTile")
void fetch_tile(void* buffer, size_t array, size_t row, size_t col, size_t rows, size_t cols);

/// The reverse of fetch_tile.
LANEWISE_FROM_HOST("storeTile")
void store_tile(const void* buffer, size_t array, size_t row, size_t col, size_t rows, size_t cols);

}  // namespace lanewise
