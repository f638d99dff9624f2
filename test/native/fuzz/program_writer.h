// Writes a valid program of any form, in the encoding of src/evaluator/program.h.
#pragma once

#include <vector>

#include "choices.h"
#include "evaluator/program.h"

namespace lanewise::fuzz {

class ProgramWriter {
 public:
  ProgramWriter(Choices& choices, const KernelTable& kernels) : choices_(choices), kernels_(kernels) {
    for (int dtype = 0; dtype < kDTypeCount; dtype++) known_.push_back(new_slot(static_cast<DType>(dtype)));
  }

  std::vector<int32_t> write() && {
    const size_t passes = 1 + choices_.below(3);
    for (size_t i = 1; i <= passes; i++) pass(i == passes);
    std::vector<int32_t> words;
    for (const size_t word :
         {arrays_.size(), slots_.size(), size_t{kDTypeCount}, slots_.size() - 1, size_t{registers_}, passes})
      words.push_back(static_cast<int32_t>(word));
    for (const std::vector<int32_t>* part : {&arrays_, &slots_, &passes_})
      words.insert(words.end(), part->begin(), part->end());
    return words;
  }

 private:
  void pass(bool is_last) {
    const size_t first_array = arrays_.size();
    const size_t header = passes_.size();
    passes_.resize(header + 2);
    instructions_ = 0;
    totals_.clear();
    is_on_slots_ = choices_.one_in(8);
    values_ = known_;
    values_.push_back(is_on_slots_ ? known_.back() : new_array(dtype()));

    for (size_t left = choices_.extent(63); left > 0; left--) {
      if (!is_on_slots_ && choices_.one_in(16))
        reduce(Space::kSlot);
      else
        compute();
    }
    if (!is_on_slots_) finish(is_last);
    known_.insert(known_.end(), totals_.begin(), totals_.end());
    passes_[header] = static_cast<int32_t>(arrays_.size() - first_array);
    passes_[header + 1] = instructions_;
  }

  void finish(bool is_last) {
    if (!is_last || choices_.one_in(4)) return reduce(Space::kSlot);
    if (totals_.empty() && choices_.one_in(4)) return reduce(Space::kArray);
    if (!compute(true)) emit(Op::kCast, new_array(values_.back().dtype), {values_.back()});
  }

  /// Half are the cheap operations, of which chains are made. False if no kernel fits the choices.
  bool compute(bool is_stored = false) {
    const auto op =
        static_cast<Op>(choices_.below(static_cast<size_t>(choices_.one_in(2) ? kFirstReducer : Op::kFma)));
    const DType from = choices_.one_in(8) ? dtype() : values_.back().dtype;
    const ElementKernel kernel = kernels_.elementwise(op, from, choices_.dtype());
    if (kernel.run == nullptr) return false;
    std::vector<Location> sources(kernel.arity);
    for (size_t i = 0; i < sources.size(); i++)
      sources[i] = source(op == Op::kWhere && i == 0 ? DType::kBool : from, true);
    const Location destination = is_on_slots_ ? new_slot(kernel.result)
                                 : is_stored  ? new_array(kernel.result)
                                              : any_register(kernel.result);
    emit(op, destination, sources);
    values_.push_back(destination);
    if (is_on_slots_) totals_.push_back(destination);
    return true;
  }

  void reduce(Space space) {
    constexpr auto kFirst = static_cast<size_t>(kFirstReducer);
    const auto op = static_cast<Op>(kFirst + choices_.below(kOpCount - kFirst));
    const DType from = values_.back().dtype;
    const Reducer reducer = kernels_.reducer(op, from);
    if (reducer.accumulate == nullptr) return;
    std::vector<Location> sources(reducer.arity);
    for (Location& each : sources) each = source(from, false);
    totals_.push_back(space == Space::kSlot ? new_slot(reducer.result) : new_array(reducer.result));
    emit(op, totals_.back(), sources);
  }

  /// Most often one of the latest values of that dtype.
  Location source(DType dtype, bool may_be_slot) {
    if (!is_on_slots_ && choices_.one_in(4)) return new_array(dtype);
    std::vector<Location> fitting;
    for (const Location& value : values_)
      if (value.dtype == dtype && (may_be_slot || value.space != Space::kSlot)) fitting.push_back(value);
    if (fitting.empty()) return new_array(dtype);
    return choices_.one_in(4) ? fitting[0]
                              : fitting[fitting.size() - 1 - choices_.extent(fitting.size() - 1)];
  }

  Location any_register(DType dtype) {
    const Location& old = values_[values_.size() - 1 - choices_.extent(values_.size() - 1)];
    if (old.space == Space::kRegister && old.dtype == dtype && choices_.one_in(2)) return old;
    return {Space::kRegister, dtype, registers_++};
  }

  DType dtype() {
    return choices_.one_in(2) ? choices_.dtype() : choices_.one_in(2) ? DType::kFloat32 : DType::kFloat64;
  }
  Location new_array(DType dtype) { return declare(Space::kArray, dtype, arrays_); }
  Location new_slot(DType dtype) { return declare(Space::kSlot, dtype, slots_); }

  static Location declare(Space space, DType dtype, std::vector<int32_t>& dtypes) {
    dtypes.push_back(static_cast<int32_t>(dtype));
    return {space, dtype, static_cast<uint32_t>(dtypes.size() - 1)};
  }

  void emit(Op op, const Location& destination, const std::vector<Location>& sources) {
    const auto code = [](const Location& at) {
      return static_cast<int32_t>(4 * at.index) + static_cast<int32_t>(at.space);
    };
    passes_.insert(passes_.end(), {static_cast<int32_t>(op), static_cast<int32_t>(destination.dtype),
                                   code(destination), static_cast<int32_t>(sources.size())});
    for (const Location& each : sources) passes_.push_back(code(each));
    instructions_++;
  }

  Choices& choices_;
  const KernelTable& kernels_;
  std::vector<int32_t> arrays_;
  std::vector<int32_t> slots_;
  std::vector<int32_t> passes_;
  uint32_t registers_ = 0;
  /// The slots that are known when this pass starts, and what it adds to them.
  std::vector<Location> known_;
  std::vector<Location> totals_;
  /// What the next instruction may read.
  std::vector<Location> values_;
  int32_t instructions_ = 0;
  bool is_on_slots_ = false;
};

}  // namespace lanewise::fuzz
