// Fuzzes the routines. Whatever its operands and scalars hold, a call must be refused or stay within its
// memory.
#include <map>
#include <sstream>
#include <string>

#include "choices.h"
#include "lanewise/routine_forms.h"
#include "routines/routines.h"

namespace lanewise::fuzz {
namespace {

/// Makes the arguments of a call from the forms that tools/routines derives from its record.
///
/// The form of an array is its kind, its dtype, its rows and its columns, and then ? if it may be left out.
///   Kinds    M  a matrix    V  a contiguous one    I  int32s below the extent that stands for its rows
///            P  the index pointers of so many rows with so many entries
///   Dtypes   T  that of the call    U  perhaps another    a, b, ...  the dtype with the code 0, 1, ...
///   Extents  a digit; a small letter; a capital for a number of entries; # for the memory of a band
/// The form of a scalar is an extent, + for the length of a list, or * for anything.
class CallWriter {
 public:
  explicit CallWriter(Choices& choices) : choices_(choices) {
    constexpr DType kFloats[] = {DType::kFloat64, DType::kFloat32, DType::kComplex64, DType::kComplex128};
    dtype_ = choices.one_in(4) ? choices.dtype() : kFloats[choices.below(std::size(kFloats))];
    order_ = choices.extent(80);
  }

  Array operand(const std::string& form) {
    const size_t rows = extent(form[2]);
    Array array = fitting(form[0], dtype_for(form[1]), rows, extent(form[3]));
    if (!choices_.one_in(32)) return array;
    const size_t word = choices_.below(kLayoutWords + 1);
    if (word < kLayoutWords)
      array.layout[word] = choices_.stray_number();
    else
      array.dtype = choices_.dtype();
    return array;
  }

  /// Of the scalars that may be anything, most are flags; the rest are scales and the layouts of bands.
  double scalar(char form) {
    if (form != '*' && !choices_.one_in(32))
      return static_cast<double>(form == '+' ? 1 + choices_.below(2) : extent(form));
    switch (choices_.below(16)) {
      case 8:
      case 9:
      case 10: return 1;
      case 11: return static_cast<double>(choices_.below(8)) - 4;
      case 12: return static_cast<double>(order_);
      case 13: return static_cast<double>(extent('n'));
      case 14: return static_cast<double>(choices_.below(128)) - 48;
      case 15: return choices_.stray_number();
      default: return 0;
    }
  }

 private:
  size_t extent(char form) {
    if (form >= '0' && form <= '9') return form - '0';
    const auto [known, is_new] = extents_.try_emplace(form);
    if (!is_new) return known->second;
    if (form < 'a') return known->second = choices_.extent(form == '#' ? 8000 : 400);
    return known->second = choices_.one_in(2) ? choices_.extent(80) : order_ + (choices_.one_in(4) ? 1 : 0);
  }

  DType dtype_for(char form) {
    if (form >= 'a') return static_cast<DType>(form - 'a');
    return form == 'U' && choices_.one_in(2) ? choices_.dtype() : dtype_;
  }

  Array fitting(char kind, DType dtype, size_t rows, size_t cols) {
    switch (kind) {
      case 'M': return choices_.array(dtype, rows, cols);
      case 'V': return choices_.laid_out(dtype, {rows, cols, static_cast<ptrdiff_t>(cols), 1});
      case 'I': return indices(cols, rows);
      default: return index_pointers(rows, cols);
    }
  }

  Array indices(size_t count, size_t limit) {
    std::vector<int32_t> values(count);
    const size_t step = 1 + choices_.below(8);
    for (size_t i = 0; i < count; i++)
      values[i] = static_cast<int32_t>(i * step % std::max<size_t>(limit, 1));
    return of_int32s(values);
  }

  Array index_pointers(size_t rows, size_t entries) {
    std::vector<int32_t> values(rows + 1);
    std::minstd_rand random(choices_.below(256));
    for (size_t i = 1; i <= rows; i++)
      values[i] = static_cast<int32_t>(i == rows ? entries : random() % (entries + 1));
    std::ranges::sort(values);
    return of_int32s(values);
  }

  Array of_int32s(std::vector<int32_t>& values) {
    while (!values.empty() && choices_.one_in(4)) {
      const auto stray = static_cast<uint32_t>(choices_.below(256)) << choices_.below(32);
      values[choices_.below(values.size())] = static_cast<int32_t>(choices_.one_in(2) ? ~stray : stray);
    }
    const std::span<const std::byte> bytes = std::as_bytes(std::span(values));
    return {DType::kInt32, {0, 1, static_cast<double>(values.size()), 0, 1}, {bytes.begin(), bytes.end()}};
  }

  Choices& choices_;
  DType dtype_;
  size_t order_;
  std::map<char, size_t> extents_;
};

void try_call(Choices& choices) try {
  constexpr double kMostExtent = 10'000;
  static Workspace workspace;
  const size_t code = choices.below(all_routines().size());
  const Routine& routine = all_routines()[code];
  const RoutineTable& kernels = routine_table_of(choices.target());
  CallWriter writer(choices);
  std::vector<double> scalars;
  for (const char form : std::string(kForms[code].scalars)) scalars.push_back(writer.scalar(form));

  std::istringstream forms(kForms[code].arrays);
  std::vector<Array> arrays(routine.operands);
  std::vector<Operand> operands;
  std::string form;
  for (Array& array : arrays) {
    forms >> form;
    array = writer.operand(form);
    const bool is_absent = choices.one_in(form.back() == '?' ? 2 : 64);
    operands.push_back(is_absent ? Operand{kNoDType, {}} : Operand{array.dtype, array.checked()});
    // Steps of 0 describe any number of elements in a little memory, and those would only take long.
    require(array.layout[1] <= kMostExtent && array.layout[2] <= kMostExtent, "too long");
  }
  std::vector<double> results(routine.frame_words);
  routine.enter({{kernels, 1 + static_cast<int>(choices.below(3)), workspace}, operands, scalars},
                results.data());
} catch (const Refusal&) {
  return;
}

}  // namespace
}  // namespace lanewise::fuzz

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name.
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  lanewise::fuzz::Choices choices(data, size);
  lanewise::fuzz::try_call(choices);
  return 0;
}
