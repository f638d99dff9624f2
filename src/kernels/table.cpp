// Gathers this target's kernels behind its one symbol that shared code refers to.
#include "kernels/lookups.h"

#define LANEWISE_QUOTE(text) #text
#define LANEWISE_NAME_OF(macro) LANEWISE_QUOTE(macro)

namespace lanewise::LANEWISE_NAMESPACE {
namespace {

ElementKernel find_elementwise(Op op, DType dtype, DType result) {
  if (op == Op::kCast) return find_cast(dtype, result);
  if (op == Op::kWhere) return find_where(dtype);
  switch (dtype) {
    case DType::kBool: return find_bool_operation(op);
    case DType::kFloat32:
    case DType::kFloat64: {
      const ElementKernel cheap = find_float_operation(op, dtype);
      return cheap.run != nullptr ? cheap : find_math_function(op, dtype);
    }
    case DType::kComplex64:
    case DType::kComplex128: return find_complex_operation(op, dtype);
    default: return find_integer_operation(op, dtype);
  }
}

Reducer find_reducer(Op op, DType dtype) {
  switch (op) {
#define LANEWISE_CASE(name, body) \
  case Op::name: return body(dtype);
    LANEWISE_REDUCERS(LANEWISE_CASE)
#undef LANEWISE_CASE
    default: return {};
  }
}

}  // namespace

extern constinit const KernelTable kKernels = {
    .name = LANEWISE_NAME_OF(LANEWISE_NAMESPACE),
    .elementwise = find_elementwise,
    .chain = find_chain,
    .reducer = find_reducer,
    .gather = gather_rectangle,
    .scatter = scatter_rectangle,
};

}  // namespace lanewise::LANEWISE_NAMESPACE
