#include "programs.h"

#include "arguments.h"
#include "evaluator/cells.h"
#include "evaluator/evaluator.h"
#include "instance.h"
#include "runtime/thread_pool.h"

namespace lanewise::binding {
namespace {

/// A frame is the slot and the thread count, then the input cells, then a layout for each array.
/// A scalar result comes back in its first two words.
constexpr size_t kHeaderWords = 2;

/// The frame and the arrays, where those are given one by one.
constexpr size_t kMaxArguments = 16;

void run_frame(napi_env env, Instance& instance, napi_value frame_value, std::span<const napi_value> values) {
  const std::span<double> frame = memory_of<double>(env, frame_value);
  require(frame.size() >= kHeaderWords, "the frame is too short");
  const std::optional<Program>& slot = instance.programs[index_below(frame[0], Instance::kSlots)];
  if (!slot) throw Refusal("the slot holds no program");
  const Program& program = *slot;
  const auto threads = static_cast<int>(index_below(frame[1] - 1, kMaxThreads) + 1);
  require(values.size() == program.arrays.size() &&
              frame.size() == kHeaderWords + kCellWords * program.input_cells + kLayoutWords * values.size(),
          "the frame or the arrays do not fit the program");

  if (instance.cells.size() < program.cells.size()) instance.cells.resize(program.cells.size());
  if (instance.arrays.size() < values.size()) instance.arrays.resize(values.size());
  const double* words = frame.data() + kHeaderWords;
  for (size_t i = 0; i < program.input_cells; i++, words += kCellWords) {
    instance.cells[i] = decode_cell(program.cells[i], words);
  }
  for (size_t i = 0; i < values.size(); i++, words += kLayoutWords) {
    instance.arrays[i] = checked_array(memory_of(env, values[i]), program.arrays[i], words);
  }
  evaluate(program, std::span(instance.arrays).first(values.size()), instance.cells.data(), threads,
           instance.scratch);
  if (program.result_cell >= 0) {
    encode_cell(program.cells[program.result_cell], instance.cells[program.result_cell], frame.data());
  }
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
    require(info[0].IsNumber() && info[1].IsNumber(), "expected a slot and a target");
    const size_t slot = index_below(info[0].As<Napi::Number>(), Instance::kSlots);
    const size_t target = index_below(info[1].As<Napi::Number>(), instance.targets.size());
    instance.programs[slot] = load_program(memory_of<const int32_t>(env, info[2]), *instance.targets[target]);
    return nullptr;
  });
}

// This is the hot path of every small formula, so it does without node-addon-api's wrappers.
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

}  // namespace lanewise::binding
