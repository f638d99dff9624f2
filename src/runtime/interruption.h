// How long work learns that nobody will read its result. It then returns early, and leaves anything in the
// elements that it was to write.
#pragma once

#include <cstddef>

namespace lanewise {

/// While it lives, `question(subject)` answers is_interrupted on the thread that made it. An answer of true
/// must stay true.
class Watch {
 public:
  using Question = bool (*)(void* subject);

  Watch(Question question, void* subject);
  ~Watch();
  Watch(const Watch&) = delete;
  Watch& operator=(const Watch&) = delete;

  [[nodiscard]] bool ask() const { return question_(subject_); }

 private:
  Question question_;
  void* subject_;
};

/// Whether this thread's work should stop. Asking takes some tens of nanoseconds.
bool is_interrupted();

/// As is_interrupted at the end of every `interval` steps, and false between them.
inline bool is_interrupted_after(size_t step, size_t interval) {
  return (step + 1) % interval == 0 && is_interrupted();
}

}  // namespace lanewise
