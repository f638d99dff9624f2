import {
  CompressedMatrix,
  CompressedVector,
  CoordinateMatrix,
  CoordinateVector,
  MappedMatrix,
  MappedVector,
  SortedMap,
} from '../../lib/index.ts';

/** The factories of a class, with some options fixed. */
function kind(name: string, type, fixed = {}) {
  return {
    name,
    from: (source, options = {}) => type.from(source, { ...fixed, ...options }),
    zeros: (extents: number[], options = {}) => type.zeros(...extents, { ...fixed, ...options }),
  };
}

export const MATRIX_KINDS = ['row-major', 'column-major'].flatMap((order) => [
  kind(`compressed, ${order}`, CompressedMatrix, { order }),
  kind(`coordinate, ${order}`, CoordinateMatrix, { order }),
  kind(`on a Map, ${order}`, MappedMatrix, { order }),
  kind(`on a SortedMap, ${order}`, MappedMatrix, { order, map: SortedMap }),
]);

export const VECTOR_KINDS = [
  kind('compressed', CompressedVector),
  kind('coordinate', CoordinateVector),
  kind('on a Map', MappedVector),
  kind('on a SortedMap', MappedVector, { map: SortedMap }),
];
