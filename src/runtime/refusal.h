// How shared code turns down what it is given.
#pragma once

#include <stdexcept>

namespace lanewise {

/// Thrown before anything has been written.
class Refusal : public std::invalid_argument {
 public:
  using std::invalid_argument::invalid_argument;
};

#if defined(__wasm__)
/// There are no C++ exceptions here. The host throws one of its own, and never uses this instance again.
[[noreturn, clang::import_name("refuse")]] void refuse(const char* complaint);
#else
[[noreturn]] inline void refuse(const char* complaint) { throw Refusal(complaint); }
#endif

inline void require(bool condition, const char* complaint) {
  if (!condition) [[unlikely]]
    refuse(complaint);
}

}  // namespace lanewise
