// Binds Node-API to the program that loads the addon. An ordinary import names node.exe, which fails under a
// host of another name (Electron, Bun, a single executable) or, worse, finds a second Node on the path.
#if defined(_WIN32)
#include <windows.h>

// Each function is a jump through a slot, which leaves its arguments alone whatever they are.
#define LANEWISE_IMPORT(name)   \
  extern "C" {                  \
  FARPROC lanewise_slot_##name; \
  }                             \
  __asm__(".text\n.globl " #name "\n" #name ": jmp *lanewise_slot_" #name "(%rip)");
#include "node_api_names.inc"
#undef LANEWISE_IMPORT

namespace {

__attribute__((constructor)) void fill_slots() {
  const HMODULE host = GetModuleHandleW(nullptr);
#define LANEWISE_IMPORT(name) lanewise_slot_##name = GetProcAddress(host, #name);
#include "node_api_names.inc"
#undef LANEWISE_IMPORT
}

/// The pool's threads outlive the worker that loaded the addon, so their code must stay mapped.
__attribute__((constructor)) void stay_loaded() {
  HMODULE self = nullptr;
  GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN,
                     reinterpret_cast<LPCWSTR>(&stay_loaded), &self);
}

}  // namespace
#endif
