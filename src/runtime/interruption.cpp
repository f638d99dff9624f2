#include "runtime/interruption.h"

namespace lanewise {
namespace {

thread_local const Watch* current = nullptr;

}  // namespace

Watch::Watch(Question question, void* subject) : question_(question), subject_(subject) { current = this; }

Watch::~Watch() {
  if (current == this) current = nullptr;
}

bool is_interrupted() { return current != nullptr && current->ask(); }

}  // namespace lanewise
