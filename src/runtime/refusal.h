// How shared code turns down what it is given.
#pragma once

#include <stdexcept>

namespace lanewise {

/// Thrown before anything has been written.
class Refusal : public std::invalid_argument {
 public:
  using std::invalid_argument::invalid_argument;
};

inline void require(bool condition, const char* complaint) {
  if (!condition) [[unlikely]]
    throw Refusal(complaint);
}

}  // namespace lanewise
