// An addon of mistakes, built beside the instrumented one, which show that the sanitizers are at work.
#include <napi.h>

#include <climits>

#include "runtime/memory.h"

namespace {

/// It claims 1000 float64s, and has 999.
Napi::Value short_buffer(const Napi::CallbackInfo& info) {
  return Napi::ArrayBuffer::New(info.Env(), new double[999](), 1000 * sizeof(double));
}

void overrun_workspace(const Napi::CallbackInfo& /*info*/) {
  lanewise::Workspace workspace;
  workspace.reserve(1000);
  static_cast<volatile std::byte*>(workspace.reserve(100))[100] = {};
}

Napi::Value overflow_integer(const Napi::CallbackInfo& info) {
  return Napi::Number::New(info.Env(), INT_MAX + info[0].As<Napi::Number>().Int32Value());
}

Napi::Object initialize(Napi::Env env, Napi::Object exports) {
  exports.Set("shortBuffer", Napi::Function::New(env, short_buffer));
  exports.Set("overrunWorkspace", Napi::Function::New(env, overrun_workspace));
  exports.Set("overflowInteger", Napi::Function::New(env, overflow_integer));
  return exports;
}

}  // namespace

NODE_API_MODULE(planted_faults, initialize)
