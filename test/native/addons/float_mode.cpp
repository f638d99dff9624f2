// Stands for another library in the process, which changes the floating-point mode of the thread that calls
// it.
#include <napi.h>

#include <cstdint>

namespace {

/// The control bits of MXCSR, or FPCR.
Napi::Value get_mode(const Napi::CallbackInfo& info) {
  uint64_t word = 0;
#if defined(__x86_64__)
  __asm__ volatile("stmxcsr %0" : "+m"(word));
  word &= 0xffc0;
#elif defined(__aarch64__)
  __asm__ volatile("mrs %0, fpcr" : "=r"(word));
#endif
  return Napi::Number::New(info.Env(), static_cast<uint32_t>(word));
}

void set_mode(const Napi::CallbackInfo& info) {
  [[maybe_unused]] const uint64_t word = info[0].As<Napi::Number>().Uint32Value();
#if defined(__x86_64__)
  __asm__ volatile("ldmxcsr %0" : : "m"(word));
#elif defined(__aarch64__)
  __asm__ volatile("msr fpcr, %0" : : "r"(word));
#endif
}

Napi::Object initialize(Napi::Env env, Napi::Object exports) {
  exports.Set("get", Napi::Function::New(env, get_mode));
  exports.Set("set", Napi::Function::New(env, set_mode));
  return exports;
}

}  // namespace

NODE_API_MODULE(float_mode, initialize)
