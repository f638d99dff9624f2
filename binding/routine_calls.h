// The addon's `runRoutine`, as lib/backend/native/addon.ts declares it. Its data is the Instance.
#pragma once

#include <napi.h>

namespace lanewise::binding {

napi_value run_routine(napi_env env, napi_callback_info info);

}  // namespace lanewise::binding
