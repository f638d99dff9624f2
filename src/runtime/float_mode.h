// The floating-point mode of a thread: its rounding direction, flush-to-zero, denormals-are-zero and traps.
// Any library in the process can change it, and the kernels are correct only in the default one.
#pragma once

#include <cfenv>
#include <cstdint>

namespace lanewise {

/// While it lives, its thread is in IEEE 754's default mode. Afterwards the thread has the mode that it had.
/// Writing the register is slow, so a thread that is in the default mode only reads it.
class DefaultFloatMode {
 public:
  DefaultFloatMode() {
    if (!was_default()) [[unlikely]]
      write(kDefault);
  }
  ~DefaultFloatMode() {
    if (!was_default()) [[unlikely]]
      write(saved_);
  }
  DefaultFloatMode(const DefaultFloatMode&) = delete;
  DefaultFloatMode& operator=(const DefaultFloatMode&) = delete;

 private:
#if defined(__x86_64__)
  // MXCSR. Its six lowest bits record exceptions, and are no part of the mode.
  using Word = uint32_t;
  static constexpr Word kDefault = 0x1f80;
  static constexpr Word kStatusBits = 0x3f;
  static Word read() {
    Word word = 0;
    __asm__ volatile("stmxcsr %0" : "=m"(word));
    return word;
  }
  static void write(Word word) { __asm__ volatile("ldmxcsr %0" : : "m"(word) : "memory"); }
#elif defined(__aarch64__)
  // FPCR.
  using Word = uint64_t;
  static constexpr Word kDefault = 0;
  static constexpr Word kStatusBits = 0;
  static Word read() {
    Word word = 0;
    __asm__ volatile("mrs %0, fpcr" : "=r"(word));
    return word;
  }
  static void write(Word word) { __asm__ volatile("msr fpcr, %0" : : "r"(word) : "memory"); }
#else
  // The rounding direction is all that standard C++ can reach.
  using Word = int;
  static constexpr Word kDefault = FE_TONEAREST;
  static constexpr Word kStatusBits = 0;
  static Word read() { return std::fegetround(); }
  static void write(Word word) { std::fesetround(word); }
#endif

  [[nodiscard]] bool was_default() const { return (saved_ & ~kStatusBits) == kDefault; }

  const Word saved_ = read();
};

}  // namespace lanewise
