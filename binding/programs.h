// The addon's `load`, `run` and `runWhole`, as lib/backend/native/addon.ts declares them. Their data is the
// Instance.
#pragma once

#include <napi.h>

namespace lanewise::binding {

napi_value load(napi_env env, napi_callback_info info);
napi_value run(napi_env env, napi_callback_info info);
napi_value run_whole(napi_env env, napi_callback_info info);

}  // namespace lanewise::binding
