import type { Complex } from '../../core/dtype.ts';
import type { Multiplication, ProductTerm } from '../products.ts';
import { type RoutineCall, routineNumbers } from './routine-call.ts';

/** Where the numbers are. A term has alpha's two parts, and whether each factor is conjugated. */
const BETA = 0;
const SYMMETRY = 2;
const TRIANGLE = 3;
const FIRST_TERM = 4;
const TERM_NUMBERS = 4;

const SYMMETRY_CODES = { symmetric: 1, hermitian: 2 };
const TRIANGLE_CODES = { lower: 1, upper: 2 };

/** `Routines.multiply` on the compiled routine, whose operands are `out`, each term's factors, and any addend. */
export function compiledMultiply(call: RoutineCall): (job: Multiplication) => void {
  return ({ out, terms, addend, beta = 1, symmetry, triangle }) => {
    putScale(BETA, beta);
    routineNumbers[SYMMETRY] = symmetry ? SYMMETRY_CODES[symmetry] : 0;
    routineNumbers[TRIANGLE] = triangle ? TRIANGLE_CODES[triangle] : 0;
    for (let i = 0; i < terms.length; i++) putTerm(FIRST_TERM + TERM_NUMBERS * i, terms[i]);
    const { a, b } = terms[0];
    if (terms.length === 1) call(out, a, b, addend);
    else call(out, a, b, terms[1].a, terms[1].b, addend);
  };
}

function putTerm(at: number, term: ProductTerm): void {
  putScale(at, term.alpha);
  routineNumbers[at + 2] = term.conjugateA ? 1 : 0;
  routineNumbers[at + 3] = term.conjugateB ? 1 : 0;
}

/** Sets the two numbers from `at` to the parts of `scale`. */
export function putScale(at: number, scale: number | Complex): void {
  routineNumbers[at] = typeof scale === 'number' ? scale : scale.re;
  routineNumbers[at + 1] = typeof scale === 'number' ? 0 : scale.im;
}
