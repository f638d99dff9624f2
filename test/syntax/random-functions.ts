const BINARY = '+ - * / % & | ^ << >> >>> < <= > >= == != === !== && || ??'.split(' ');
const ASSIGNMENTS = '= += -= *= /= %= &= |= ^= <<= >>= >>>= &&= ||= ??='.split(' ');
const LITERALS =
  '0 -0 1 2 -1 0.5 31 255 4294967295 1e300 NaN Infinity true false null undefined Math.PI'.split(' ');
/** Only functions whose results are exact, so that no rounding can be blamed for a difference. */
const CALLS = [
  ...'abs sign floor ceil round trunc sqrt fround clz32 imul min max'
    .split(' ')
    .map((name) => `Math.${name}`),
  ...'isNaN isFinite Number.isNaN Number.isFinite Number.isInteger Number Boolean'.split(' '),
];

/** The source of a function of x, y and an optional k. The same seed gives the same function. */
export function randomFunction(seed: number): string {
  let state = Math.imul(seed + 1, 0x9e3779b9);
  const { parameters, body } = grammarOver((n) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * n);
  }).function();
  return `(${parameters}) => { ${body} }`;
}

/** Makers of source that can be translated. `below(n)` chooses among n forms. */
export function grammarOver(below: (n: number) => number) {
  const pick = <T>(list: readonly T[]): T => list[below(list.length)];
  const times = (n: number, make: () => string): string[] => Array.from({ length: n }, make);

  function expression(names: string[], depth: number, isPure = false): string {
    if (depth === 0) return below(4) === 0 ? `(${pick(LITERALS)})` : pick(names);
    const inner = () => expression(names, depth - 1 - below(Math.min(depth, 2)), isPure);
    const forms = [
      ...Array(5).fill(() => `${inner()} ${pick(BINARY)} ${inner()}`),
      () => `${pick(['-', '+', '~', '!'])}${inner()}`,
      () => `${inner()} ? ${inner()} : ${inner()}`,
      () => `${pick(CALLS)}(${times(pick([1, 1, 2, 2, 3]), inner)})`,
      () => pick([`${inner()}, ${inner()}`, `${inner()} ** 2`]),
    ];
    const effects = [
      () => `${pick(names)} ${pick(ASSIGNMENTS)} ${inner()}`,
      () => pick([`${pick(names)}++`, `--${pick(names)}`]),
    ];
    return `(${pick(isPure ? forms : [...forms, ...effects])()})`;
  }

  function block(outer: string[], depth: number): string {
    // A name of the block's own may shadow an outer one, which its initial value then cannot read.
    const local = pick(['a', 'b', 'c']);
    const others = outer.filter((name) => name !== local);
    const names = [...others, local];
    const nested = () => `if (${expression(names, 2)}) { ${block(names, depth - 1)} }`;
    const forms = [
      () => `${pick(names)} ${pick(ASSIGNMENTS)} ${expression(names, 2)};`,
      () => `if (${expression(names, 2)}) return ${below(6) === 0 ? '' : expression(names, 2)};`,
      ...(depth > 0 ? [nested, () => `${nested()} else { ${block(names, depth - 1)} }`] : []),
    ];
    const last = below(3) < depth + 1 ? `return ${expression(names, 3)};` : '';
    return [`let ${local} = ${expression(others, 2)};`, ...times(below(3), () => pick(forms)()), last].join(
      ' ',
    );
  }

  return {
    function: () => ({
      parameters: `x, y, k = ${expression(['x', 'y'], 1)}`,
      body: block(['x', 'y', 'k'], 2),
    }),
    pureExpression: (depth: number) => expression(['x', 'y', 'k'], depth, true),
  };
}
