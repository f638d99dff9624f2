// The kernels of the operations on bools.
#include "kernels/elementwise.h"
#include "kernels/lookups.h"
#include "kernels/operations/bools.h"
#include "lanewise/operations.h"

namespace lanewise::LANEWISE_NAMESPACE {
namespace {

template <class T>
ElementKernel find(Op op) {
#define LANEWISE_CASE(opcode, body, arity) \
  case Op::opcode: return elementwise_kernel<LANEWISE_FUNCTION(bools::body), T, arity, 4>();
  switch (op) {
    LANEWISE_BOOL_OPERATIONS(LANEWISE_CASE)
    default: return {};
  }
}

}  // namespace

ElementKernel find_bool_operation(Op op) { return find<uint8_t>(op); }

}  // namespace lanewise::LANEWISE_NAMESPACE
