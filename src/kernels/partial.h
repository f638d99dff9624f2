// Typed access to the state and the result of a reduction.
#pragma once

#include "kernels/element_types.h"

namespace lanewise::LANEWISE_NAMESPACE {

template <class T>
LANEWISE_INLINE T value_of(const Partial* state) {
  T value;
  __builtin_memcpy(&value, state->value, sizeof value);
  return value;
}

template <class T>
LANEWISE_INLINE void set_value(Partial* state, T value) {
  __builtin_memcpy(state->value, &value, sizeof value);
  state->has_value = true;
}

template <class T>
LANEWISE_INLINE void set_slot(ScalarSlot* slot, T value) {
  __builtin_memcpy(slot->bytes, &value, sizeof value);
}

/// The `finish` of a reducer whose result is its value.
template <class T>
static void finish_with_value(const Partial* state, ScalarSlot* result) {
  set_slot(result, value_of<T>(state));
}

/// The `finish` of a reducer whose result is an index, or -1 if it found none.
[[maybe_unused]] static void finish_with_index(const Partial* state, ScalarSlot* result) {
  set_slot(result, state->has_value ? state->extra : -1.0);
}

}  // namespace lanewise::LANEWISE_NAMESPACE
