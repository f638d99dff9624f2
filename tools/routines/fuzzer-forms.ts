// What test/native/fuzz/routines.cpp needs to make calls that are right or nearly so. That file explains the notation.
import { DTYPE_NAMES } from '../../lib/core/dtype.ts';
import { isList, type Parameter, type Routine } from './records.ts';

/** For each routine, the forms of its arrays and of its scalar words. */
export function fuzzerForms(routines: readonly Routine[]): string {
  const row = (routine: Routine): string => {
    const parts = routine.parameters.flatMap((each, i): [string[], string][] =>
      isList(each)
        ? [
            [[], '+'],
            ...Array.from({ length: each.most }, () => each.of.map((one) => formsOf(routine, one, i))).flat(),
          ]
        : [formsOf(routine, each, i)],
    );
    const [arrays, scalars] = [
      parts.flatMap(([forms]) => forms).join(' '),
      parts.map(([, words]) => words).join(''),
    ];
    return `    {"${arrays}", "${scalars}"},\n`;
  };
  return `#pragma once

namespace lanewise::fuzz {

struct Forms {
  const char* arrays;
  const char* scalars;
};

constexpr Forms kForms[] = {
${routines.map(row).join('')}};

}  // namespace lanewise::fuzz
`;
}

function formsOf(routine: Routine, parameter: Parameter, index: number): [arrays: string[], scalars: string] {
  const { kind, kindName, dtype = 'int32', isOptional } = parameter;
  const extents = parameter.extents.map((extent) => extent[0]);
  const [rows, cols] = extents.length === 1 ? ['1', extents[0]] : extents;
  const code = DTYPE_NAMES.map(String).indexOf(dtype);
  const type =
    code >= 0 ? String.fromCharCode(97 + code) : dtype === Object.keys(routine.dtypes)[0] ? 'T' : 'U';
  const entries = String.fromCharCode(65 + index);
  const forms = kind.arrays.map(({ put, path }): string => {
    if (path === '.indptr') return `P-${rows}${entries}`;
    if (path === '.indices') return `I-${cols}${entries}`;
    if (path === '.values') return `V${type}1${entries}`;
    if (put === 'putBandMemory') return `V${type}1#`;
    if (kindName === 'matrix') return `M${type}${rows}${cols}`;
    return dtype === 'int32' ? `I-k${cols}` : `V${type}1${cols}`;
  });
  const scalars = kind.scalars.map((word) => (word === 'any' ? '*' : extents[word])).join('');
  return [forms.map((form) => (isOptional ? `${form}?` : form)), scalars];
}
