#include "programs.h"

#include <algorithm>
#include <bit>
#include <functional>

#include "arguments.h"
#include "evaluator/evaluator.h"
#include "evaluator/scalar_slots.h"
#include "instance.h"
#include "runtime/thread_pool.h"

namespace lanewise::binding {
namespace {

/// A frame is the cache entry and the thread count, then the input scalar slots, then a layout for each
/// array. A scalar result comes back in its first two words.
constexpr size_t kHeaderWords = 2;

/// The frame and the arrays, where those are given one by one.
constexpr size_t kMaxArguments = 16;

const Program& program_in(const Instance& instance, size_t entry) {
  const std::optional<Program>& program = instance.programs[entry];
  if (!program) throw Refusal("the cache entry holds no program");
  return *program;
}

/// Evaluates on the instance's slots and arrays, and writes the result, if there is one, as two words.
void evaluate_on(Instance& instance, const Program& program, size_t threads, double* result) {
  const std::span<const StridedArray> arrays(instance.arrays.data(), program.arrays.size());
  evaluate(program, arrays, instance.slots.data(), static_cast<int>(threads), instance.workspace);
  if (program.result_slot >= 0) {
    encode_slot(program.slots[program.result_slot], instance.slots[program.result_slot], result);
  }
}

void run_frame(napi_env env, Instance& instance, napi_value frame_value, std::span<const napi_value> values) {
  const std::span<double> frame = memory_of<double>(env, frame_value);
  require(frame.size() >= kHeaderWords, "the frame is too short");
  const Program& program = program_in(instance, index_below(frame[0], Instance::kCacheEntries));
  const size_t threads = index_below(frame[1] - 1, kMaxThreads) + 1;
  require(values.size() == program.arrays.size() &&
              frame.size() == kHeaderWords + kSlotWords * program.input_slots + kLayoutWords * values.size(),
          "the frame or the arrays do not fit the program");

  const double* words = frame.data() + kHeaderWords;
  for (size_t i = 0; i < program.input_slots; i++, words += kSlotWords) {
    decode_slot(program.slots[i], words, instance.slots[i]);
  }
  for (size_t i = 0; i < values.size(); i++, words += kLayoutWords) {
    instance.arrays[i] = checked_array(memory_of(env, values[i]), program.arrays[i], words);
  }
  evaluate_on(instance, program, threads, frame.data());
}

/// Takes each of `values` whole. False unless they have one length above 0, and the target, if there is one,
/// either is a source or lies clear of it.
bool take_whole_arrays(napi_env env, const Program& program, const napi_value* values, StridedArray* arrays) {
  const size_t count = program.arrays.size();
  std::span<std::byte> target;
  for (size_t i = count; i-- > 0;) {
    const std::span<std::byte> memory = memory_of(env, values[i]);
    const size_t bytes = bytes_of(program.arrays[i]);
    const size_t length = memory.size() >> std::countr_zero(bytes);
    if (length == 0 || (i + 1 < count && length != arrays[i + 1].shape.cols)) return false;
    require_aligned(memory.data(), program.arrays[i]);
    arrays[i] = {memory.data(), {1, length, 0, 1}};
    if (i + 1 == count && program.result_slot < 0) target = memory;
    const bool is_target = memory.data() == target.data() && memory.size() == target.size();
    const std::less_equal<> precedes;
    const bool is_clear = precedes(memory.data() + memory.size(), target.data()) ||
                          precedes(target.data() + target.size(), memory.data());
    if (!is_target && !is_clear) return false;
  }
  return true;
}

/// Reading an element can run a getter, so the whole list is read before any memory is looked at.
std::vector<napi_value> elements_of(napi_env env, napi_value list) {
  uint32_t length = 0;
  require(napi_get_array_length(env, list, &length) == napi_ok, "expected TypedArrays, or a list of them");
  std::vector<napi_value> elements;
  for (uint32_t i = 0; i < length; i++) {
    napi_value element = nullptr;
    require(napi_get_element(env, list, i, &element) == napi_ok && is_typed_array(env, element),
            "expected a TypedArray");
    elements.push_back(element);
  }
  return elements;
}

}  // namespace

napi_value load(napi_env env, napi_callback_info raw_info) {
  return guarded(env, [&]() -> napi_value {
    const Napi::CallbackInfo info(env, raw_info);
    Instance& instance = *static_cast<Instance*>(info.Data());
    require(info[0].IsNumber() && info[1].IsNumber(), "expected a cache entry and a target");
    const size_t entry = index_below(info[0].As<Napi::Number>(), Instance::kCacheEntries);
    const size_t target = index_below(info[1].As<Napi::Number>(), instance.targets.size());
    Program program = load_program(memory_of<const int32_t>(env, info[2]), *instance.targets[target]);
    instance.slots.resize(std::max(instance.slots.size(), program.slots.size()));
    instance.arrays.resize(std::max(instance.arrays.size(), program.arrays.size()));
    instance.programs[entry] = std::move(program);
    return nullptr;
  });
}

// These two are the hot path of every small formula, so they do without node-addon-api's wrappers.

napi_value run(napi_env env, napi_callback_info info) {
  return guarded(env, [&]() -> napi_value {
    napi_value arguments[kMaxArguments];
    size_t count = kMaxArguments;
    void* data = nullptr;
    napi_get_cb_info(env, info, &count, arguments, nullptr, &data);
    require(count >= 1 && count <= kMaxArguments, "expected a frame and at most 15 arrays");
    Instance& instance = *static_cast<Instance*>(data);
    if (count == 2 && !is_typed_array(env, arguments[1])) {
      run_frame(env, instance, arguments[0], elements_of(env, arguments[1]));
    } else {
      run_frame(env, instance, arguments[0], std::span(arguments + 1, count - 1));
    }
    return nullptr;
  });
}

napi_value run_whole(napi_env env, napi_callback_info info) {
  return guarded(env, [&]() -> napi_value {
    napi_value arguments[kMaxArguments];
    size_t count = kMaxArguments;
    void* data = nullptr;
    napi_get_cb_info(env, info, &count, arguments, nullptr, &data);
    uint32_t header = 0;
    require(napi_get_value_uint32(env, arguments[0], &header) == napi_ok &&
                header < Instance::kCacheEntries * kMaxThreads,
            "expected a cache entry and a thread count");
    Instance& instance = *static_cast<Instance*>(data);
    const Program& program = program_in(instance, header / kMaxThreads);
    const size_t arrays = program.arrays.size();
    require(count <= kMaxArguments && count == 1 + arrays + program.input_slots,
            "the arguments do not fit the program");
    if (!take_whole_arrays(env, program, arguments + 1, instance.arrays.data())) return nullptr;

    double words[kSlotWords] = {};
    for (size_t i = 0; i < program.input_slots; i++) {
      require(napi_get_value_double(env, arguments[1 + arrays + i], words) == napi_ok, "expected a number");
      decode_number(program.slots[i], words[0], instance.slots[i]);
    }
    evaluate_on(instance, program, header % kMaxThreads + 1, words);
    napi_value result = arguments[0];
    if (program.result_slot >= 0) napi_create_double(env, words[0], &result);
    return result;
  });
}

}  // namespace lanewise::binding
