import type { Library } from './library.ts';
import type { Body, Primitive } from './primitive.ts';
import { InputError } from './yaml-file.ts';

/** What to generate. Classes and primitives add up; where neither is given, all are meant. */
export interface Request {
  readonly classes?: readonly string[];
  readonly primitives?: readonly string[];
  readonly targets?: readonly string[];
}

/**
 * The primitives that some bodies may call. A binary operator between spaces counts in a body over `Vec`s
 * whatever its operands are, so the result may hold too many.
 */
export function calledBy(bodies: readonly Body[], primitives: readonly Primitive[]): Primitive[] {
  const words = new Set<string>();
  const overVecs = bodies.filter(({ kind }) => kind === 'composed' || kind === 'alias');
  for (const code of new Set(bodies.map((body) => body.code))) {
    for (const [name] of code.matchAll(/\w+(?=[(<])/g)) words.add(name);
  }
  for (const code of new Set(overVecs.map((body) => body.code))) {
    for (const [operator] of code.matchAll(/(?<=\s)[-+*/&|^<>=!]+(?=\s)/g)) words.add(operator);
  }
  return primitives.filter(({ name, operator }) => words.has(name) || (operator && words.has(operator)));
}

function checkNames(what: string, names: readonly string[] = [], known: readonly { name: string }[]): void {
  const choices = known.map(({ name }) => name);
  const unknown = names.find((name) => !choices.includes(name));
  if (unknown !== undefined)
    throw new InputError(`unknown ${what} "${unknown}": expected ${choices.join(', ')}`);
}

/** The part of a library that was asked for, with every primitive that it depends on. */
export function subset(library: Library, request: Request): Library {
  checkNames('class', request.classes, library.classes);
  checkNames('primitive', request.primitives, library.primitives);
  checkNames('target', request.targets, library.targets);

  const targets = library.targets.filter(({ name }) => request.targets?.includes(name) ?? true);
  const all = library.primitives.map((primitive) => ({
    ...primitive,
    bodies: primitive.bodies.filter(({ target }) => targets.includes(target)),
  }));
  const isAsked = ({ name, className }: Primitive): boolean =>
    (!request.classes && !request.primitives) ||
    Boolean(request.classes?.includes(className) || request.primitives?.includes(name));

  // A set's iterator also visits what is added during the iteration.
  const needed = new Set<Primitive>(all.filter(isAsked));
  for (const primitive of needed) {
    for (const callee of calledBy(primitive.bodies, all)) needed.add(callee);
    // An operator broadcasts a constant operand.
    for (const callee of all) if (primitive.operator && callee.name === 'broadcast') needed.add(callee);
  }

  const primitives = all.filter((primitive) => needed.has(primitive));
  const classes = library.classes.filter(({ name }) =>
    primitives.some(({ className }) => className === name),
  );
  const isForOtherTargets = (file: string): boolean =>
    library.targets.some(({ support }) => support.includes(file)) &&
    !targets.some(({ support }) => support.includes(file));
  const support = new Map([...library.support].filter(([file]) => !isForOtherTargets(file)));
  return { ...library, classes, targets, primitives, support };
}
