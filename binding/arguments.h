// Reads JavaScript arguments, trusting none, and turns C++ exceptions into errors with a `code`.
//
// A thread can be told to end at any moment, and from then on each Node-API call that could run JavaScript
// fails. node-addon-api aborts the process when it cannot make or throw the error for that. So its wrappers
// are used only for calls that run no JavaScript, and the others are made directly, with their status
// checked.
#pragma once

#include <napi.h>

#include <cstddef>
#include <cstdint>
#include <new>
#include <span>

#include "runtime/float_mode.h"
#include "runtime/refusal.h"
#include "runtime/strided_array.h"

namespace lanewise::binding {

inline bool is_typed_array(napi_env env, napi_value value) {
  bool answer = false;
  return napi_is_typedarray(env, value, &answer) == napi_ok && answer;
}

/// The memory of a TypedArray, which is empty if its buffer has gone. It stays valid until JavaScript next
/// runs. Its size comes in bytes, so nothing depends on the array's own type, which is slow to ask for.
template <class T = std::byte>
[[gnu::always_inline]] inline std::span<T> memory_of(napi_env env, napi_value value) {
  void* data = nullptr;
  size_t bytes = 0;
  require(is_typed_array(env, value) && napi_get_buffer_info(env, value, &data, &bytes) == napi_ok,
          "expected a TypedArray");
  require(reinterpret_cast<uintptr_t>(data) % alignof(T) == 0, "a TypedArray is not aligned");
  return {static_cast<T*>(data), bytes / sizeof(T)};
}

/// A float64 that came from JavaScript, as an index into `limit` things.
inline size_t index_below(double value, size_t limit) {
  const int64_t index = to_integer(value);
  require(index >= 0 && static_cast<size_t>(index) < limit, "an index is out of range");
  return index;
}

/// Every entry into the addon goes through this. It calls `function` in the default floating-point mode, and
/// lets no exception out into the engine. Throwing does nothing if an error is pending or the thread is
/// ending.
template <class Function>
napi_value guarded(napi_env env, const Function& function) {
  const DefaultFloatMode mode;
  try {
    return function();
  } catch (const Refusal& refusal) {
    napi_throw_error(env, "ARGUMENT", refusal.what());
  } catch (const std::bad_alloc&) {
    napi_throw_error(env, "LIMIT", "out of memory");
  } catch (const std::length_error&) {
    napi_throw_error(env, "LIMIT", "more memory is needed than there can be");
  } catch (const std::exception& failure) {
    napi_throw_error(env, nullptr, failure.what());
  }
  return nullptr;
}

}  // namespace lanewise::binding
