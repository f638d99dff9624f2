import { type DType, floatingOf, isComplex, realOf } from '../core/dtype.ts';
import { adoptValue, complexIntoReal, convertValue } from '../core/value.ts';
import { constantNode, isWeakNode, makeNode, type Node } from './node.ts';

/** `x` converted to `dtype` as a TypedArray store converts. */
export function cast(caller: string, x: Node, dtype: DType): Node {
  if (x.type === dtype) return x;
  if (x.kind === 'constant') return constantNode(convertValue(caller, x.detail, dtype), dtype);
  if (isComplex(x.dtype)) {
    if (!isComplex(dtype)) throw complexIntoReal(caller, dtype);
  } else if (isComplex(dtype)) {
    const zero = constantNode(0, realOf(dtype));
    return makeNode('apply', 'complex', dtype, x.shape, [cast(caller, x, realOf(dtype)), zero]);
  }
  return makeNode('apply', 'cast', dtype, x.shape, [x]);
}

/** `x` in the dtype that promotion chose for it. A JavaScript scalar must fit there. */
export function adopt(caller: string, x: Node, dtype: DType): Node {
  if (x.type === dtype) return x;
  if (x.kind === 'constant') return constantNode(adoptValue(caller, x.detail, dtype), dtype);
  if (x.kind === 'variable' && isWeakNode(x)) return makeNode('variable', x.detail, dtype, undefined);
  return x.dtype === dtype ? x : cast(caller, x, dtype);
}

/** `x` in the dtype that a division of it is computed in. */
export function toFloating(caller: string, x: Node): Node {
  return floatingOf(x.dtype) === x.dtype ? x : cast(caller, x, floatingOf(x.dtype));
}

/** Whether each element of `x` is other than zero. */
export function toBool(caller: string, x: Node): Node {
  if (!isComplex(x.dtype)) return cast(caller, x, 'bool');
  return makeNode('apply', 'ne', 'bool', x.shape, [x, constantNode({ re: 0, im: 0 }, x.dtype)]);
}
