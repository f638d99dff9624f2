// The addon's exports, as lib/backend/native/addon.ts declares them.
#include <napi.h>

#include "arguments.h"
#include "instance.h"
#include "programs.h"
#include "routine_calls.h"
#include "routines/routines.h"

namespace lanewise::binding {
namespace {

napi_value prepare_memory(napi_env env, napi_callback_info raw_info) {
  return guarded(env, [&]() -> napi_value {
    const std::span<std::byte> memory = memory_of(env, Napi::CallbackInfo(env, raw_info)[0]);
    advise_huge_pages(memory.data(), memory.size());
    return Napi::Number::New(env, static_cast<double>(distance_to_boundary(memory.data(), kHugePage)));
  });
}

/// Whether the thread has been told to end, by `terminate` or by an exit. Node waits for a native call
/// before it ends a thread, and from that moment refuses whatever could run JavaScript, as a comparison
/// could.
bool is_ending(void* thread) {
  auto* const env = static_cast<napi_env>(thread);
  napi_value nothing = nullptr;
  bool is_equal = false;
  napi_get_undefined(env, &nothing);
  return napi_strict_equals(env, nothing, nothing, &is_equal) != napi_ok;
}

Napi::Object initialize(Napi::Env env, Napi::Object exports) {
  auto* const instance = new Instance(is_ending, env);
  env.SetInstanceData(instance);

  Napi::Array targets = Napi::Array::New(env);
  for (const KernelTable* kernels : instance->targets) targets.Set(targets.Length(), kernels->name);
  exports.Set("targets", targets);
  Napi::Array routines = Napi::Array::New(env);
  for (const Routine& routine : all_routines()) routines.Set(routines.Length(), routine.name);
  exports.Set("routines", routines);
  exports.Set("slotCount", static_cast<double>(Instance::kSlots));

  const auto define = [&](const char* name, napi_callback callback) {
    napi_value function = nullptr;
    NAPI_THROW_IF_FAILED_VOID(
        env, napi_create_function(env, name, NAPI_AUTO_LENGTH, callback, instance, &function));
    exports.Set(name, function);
  };
  define("load", load);
  define("run", run);
  define("runWhole", run_whole);
  define("runRoutine", run_routine);
  define("prepareMemory", prepare_memory);
  return exports;
}

}  // namespace
}  // namespace lanewise::binding

using lanewise::binding::initialize;
NODE_API_MODULE(lanewise, initialize)
