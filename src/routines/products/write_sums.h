// Takes sums from a buffer to the result: to any strides, to one triangle, or to both sides of the diagonal.
#pragma once

#include "routines/products/schedule.h"

namespace lanewise::products {

/// Where sums go: `out = sums + beta * addend`.
template <class T>
struct Destination {
  Block<T> out;
  Block<const T> addend;
  Scale<T> beta;
};

/// Writes the sums of `rows` by `cols` that the schedule computes, and their mirror images if it has those.
template <class T>
void write_sums(const Product<T>& product, const Schedule& schedule, const Destination<T>& to, Rows<T> buffer,
                Range rows, Range cols);

}  // namespace lanewise::products
