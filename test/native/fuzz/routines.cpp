// Fuzzes the routines. Whatever its operands and numbers hold, a call must be refused or stay within its
// memory.
#include <map>
#include <sstream>
#include <string>

#include "choices.h"
#include "routines/routines.h"

namespace lanewise::fuzz {
namespace {

/// The operands that suit each routine. Each is a kind, then its rows and columns: 1, or a letter for an
/// extent.
///
///   T  a matrix of the call's dtype      V  a contiguous one      B  bools      A  a vector of any dtype
///   I  int32s below the extent that stands for its rows           S  the starts of so many lines of so many
///   entries
const std::map<std::string, const char*> kOperands = {
    {"filter", "V1m V1n B1n"},
    {"take", "V1m V1n A1m"},
    {"cumsum", "A1n V1n"},
    {"multiply", "Tmn Tmk Tkn Tme Ten Tmn"},
    {"substitute", "Tmn Tmm"},
    {"swapRows", "Tmn Ikk"},
    {"luPanel", "Tmn Inn"},
    {"choleskyBlock", "Tmm"},
    {"householderPanel", "Tmn Tmn Tnn"},
    {"norm1", "Tmn"},
    {"rotate", "T1n T1n"},
    {"multiplyBand", "Tmn V1z Tkn Tmn"},
    {"updateBand", "V1z Vkm Vkn"},
    {"substituteBand", "Tmn V1z"},
    {"luBand", "V1z Ikm"},
    {"eliminateBand", "Tmn V1z Ikm"},
    {"choleskyBand", "V1z"},
    {"multiplyCompressed", "Tmn V1e Sme Ike Tkn Tmn"},
    {"countSparseProduct", "Smz Sme Ike Skf Inf"},
    {"fillSparseProduct", "V1z Smz Inz V1e Sme Ike V1f Skf Inf"},
    {"substituteCompressed", "Tmn V1e Sme Ime"},
};

/// The searches take these.
constexpr const char* kOtherOperands = "V1n V11";

class CallWriter {
 public:
  explicit CallWriter(Choices& choices) : choices_(choices) {
    constexpr DType kFloats[] = {DType::kFloat64, DType::kFloat32, DType::kComplex64, DType::kComplex128};
    dtype_ = choices.one_in(4) ? choices.dtype() : kFloats[choices.below(std::size(kFloats))];
    extents_ = {{'1', 1}, {'m', choices.extent(80)}, {'z', choices.extent(8000)}};
    for (const char letter : {'n', 'k'})
      extents_[letter] = choices.one_in(2) ? extents_['m'] : choices.extent(80);
    for (const char letter : {'e', 'f'}) extents_[letter] = choices.extent(400);
  }

  Array operand(const std::string& form) {
    Array array = fitting(form[0], extents_[form[1]], extents_[form[2]]);
    if (!choices_.one_in(32)) return array;
    const size_t word = choices_.below(kLayoutWords + 1);
    if (word < kLayoutWords)
      array.layout[word] = choices_.stray_number();
    else
      array.dtype = choices_.dtype();
    return array;
  }

  /// Most are flags; the rest are scales, extents, and the layouts of bands.
  double number() {
    switch (choices_.below(16)) {
      case 8:
      case 9:
      case 10: return 1;
      case 11: return static_cast<double>(choices_.below(8)) - 4;
      case 12: return static_cast<double>(extents_['m']);
      case 13: return static_cast<double>(extents_['n']);
      case 14: return static_cast<double>(choices_.below(128)) - 48;
      case 15: return choices_.stray_number();
      default: return 0;
    }
  }

 private:
  Array fitting(char kind, size_t rows, size_t cols) {
    const Rectangle contiguous = {rows, cols, static_cast<ptrdiff_t>(cols), 1};
    switch (kind) {
      case 'T': return choices_.array(dtype_, rows, cols);
      case 'V': return choices_.laid_out(dtype_, contiguous);
      case 'B': return choices_.laid_out(DType::kBool, contiguous);
      case 'A': return choices_.laid_out(choices_.dtype(), contiguous);
      case 'I': return indices(cols, rows);
      default: return starts(rows, cols);
    }
  }

  Array indices(size_t count, size_t limit) {
    std::vector<int32_t> values(count);
    const size_t step = 1 + choices_.below(8);
    for (size_t i = 0; i < count; i++)
      values[i] = static_cast<int32_t>(i * step % std::max<size_t>(limit, 1));
    return of_int32s(values);
  }

  Array starts(size_t lines, size_t entries) {
    std::vector<int32_t> values(lines + 1);
    std::minstd_rand random(choices_.below(256));
    for (size_t i = 1; i <= lines; i++)
      values[i] = static_cast<int32_t>(i == lines ? entries : random() % (entries + 1));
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
  std::map<char, size_t> extents_;
};

void try_call(Choices& choices) try {
  constexpr double kMostExtent = 10'000;
  static Scratch scratch;
  const Routine& routine = all_routines()[choices.below(all_routines().size())];
  const RoutineTable& kernels = routine_table_of(choices.target());
  CallWriter writer(choices);
  std::array<double, kRoutineNumbers> numbers = {};
  for (double& number : numbers) number = writer.number();

  const auto found = kOperands.find(routine.name);
  std::istringstream forms(found == kOperands.end() ? kOtherOperands : found->second);
  std::vector<Array> arrays(routine.max_operands -
                            choices.below(routine.max_operands - routine.min_operands + 1));
  std::vector<Operand> operands;
  std::string form;
  for (Array& array : arrays) {
    forms >> form;
    array = writer.operand(form);
    operands.push_back({array.dtype, array.checked()});
    // Steps of 0 describe any number of elements in a little memory, and those would only take long.
    require(array.layout[1] <= kMostExtent && array.layout[2] <= kMostExtent, "too long");
  }
  routine.run({kernels, operands, numbers, 1 + static_cast<int>(choices.below(3)), scratch});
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
