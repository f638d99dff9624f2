// The addon's exports, as lib/backend/native/addon.ts declares them.
#include <napi.h>

#include <functional>
#include <memory>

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

napi_value in_default_float_mode(napi_env env, napi_callback_info raw_info) {
  return guarded(env, [&]() -> napi_value {
    const Napi::CallbackInfo info(env, raw_info);
    napi_value result = nullptr;
    require(napi_call_function(env, info.This(), info[0], 0, nullptr, &result) == napi_ok,
            "expected a function");
    return result;
  });
}

void require_ok(napi_status status) { require(status == napi_ok, "the addon's exports cannot be made"); }

/// An array of the `name` of each of `items`.
template <class Items, class Name>
napi_value names_of(napi_env env, const Items& items, Name name) {
  napi_value list = nullptr;
  require_ok(napi_create_array(env, &list));
  for (uint32_t i = 0; i < items.size(); i++) {
    napi_value text = nullptr;
    require_ok(napi_create_string_utf8(env, std::invoke(name, items[i]), NAPI_AUTO_LENGTH, &text));
    require_ok(napi_set_element(env, list, i, text));
  }
  return list;
}

/// An Instance that is deleted when the thread of `env` ends.
Instance* new_instance(napi_env env) {
  auto instance = std::make_unique<Instance>(is_ending, env);
  const napi_finalize finalize = [](napi_env, void* data, void*) { delete static_cast<Instance*>(data); };
  require_ok(napi_set_instance_data(env, instance.get(), finalize, nullptr));
  return instance.release();
}

napi_value initialize(napi_env env, napi_value exports) {
  Instance* const instance = new_instance(env);
  const auto set = [&](const char* name, napi_value value) {
    require_ok(napi_set_named_property(env, exports, name, value));
  };
  const auto define = [&](const char* name, napi_callback callback) {
    napi_value function = nullptr;
    require_ok(napi_create_function(env, name, NAPI_AUTO_LENGTH, callback, instance, &function));
    set(name, function);
  };
  set("targets", names_of(env, instance->targets, &KernelTable::name));
  set("routines", names_of(env, all_routines(), &Routine::name));
  set("cacheSize", Napi::Number::New(env, Instance::kCacheEntries));
  define("load", load);
  define("run", run);
  define("runWhole", run_whole);
  define("runRoutine", run_routine);
  define("prepareMemory", prepare_memory);
  define("inDefaultFloatMode", in_default_float_mode);
  return exports;
}

}  // namespace
}  // namespace lanewise::binding

NAPI_MODULE_INIT() {
  return lanewise::binding::guarded(env, [&] { return lanewise::binding::initialize(env, exports); });
}
