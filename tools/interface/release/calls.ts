// Finds calls that work: one of each form, and then one for each kind of each argument.
import ts from 'typescript';
import type { Client } from './client.ts';
import { codeOf, type Form } from './forms.ts';
import { HOLE, type Template, type Use, usesOf } from './snapshot.ts';

/** How far down its list of attempts a search goes in each round. Most end with their first. */
const ROUNDS = [1, 50, 4000];
/** The compiler is slow, so in a round it sees no more than this of one search's attempts. */
const MAX_COMPILED = 12;

/** Calls that work on some machines only. A snapshot must hold on all. */
const NEEDS_A_CPU = /withBackend\('(?!wasm'|js')/;

interface Attempt extends Template {
  readonly parts: readonly string[];
}

function attempt(form: Form, parts: readonly string[], filler?: string): Attempt {
  return { requirement: 'works', code: codeOf(form, parts), parts, fillers: filler ? [filler] : undefined };
}

/** For each list of attempts, the first that runs and compiles. */
function firstThatWork(client: Client, searches: readonly (readonly Attempt[])[]): (Attempt | undefined)[] {
  const found = searches.map((): Attempt | undefined => undefined);
  for (const [round, end] of ROUNDS.entries()) {
    const tried = searches.map((attempts, i) =>
      found[i]
        ? []
        : attempts.slice(ROUNDS[round - 1] ?? 0, end).map((each) => ({ ...usesOf(each)[0], each })),
    );
    const threw = client.runTimeFaults(tried.flat());
    const ran = tried.map((uses) =>
      uses.filter((use) => !threw.has(use) && !NEEDS_A_CPU.test(use.code)).slice(0, MAX_COMPILED),
    );
    const refused = client.typeFaults(ran.flat());
    for (const [i, uses] of ran.entries()) found[i] ??= uses.find((use) => !refused.has(use))?.each;
  }
  return found;
}

/** The choices of one item from each list that differ from the first items in exactly `count` places. */
function* choices(lists: readonly (readonly string[])[], count: number): Generator<string[]> {
  if (count > lists.length) return;
  if (lists.length === 0) yield [];
  for (const [i, item] of (lists[0] ?? []).slice(0, count === 0 ? 1 : undefined).entries())
    for (const rest of choices(lists.slice(1), count - Math.sign(i))) yield [item, ...rest];
}

function firstAttempts(form: Form): Attempt[] {
  const lists = form.positions.map((kinds) => kinds.flat());
  const attempts: Attempt[] = [];
  for (let count = 0; count <= lists.length; count++)
    for (const parts of choices(lists, count))
      if (attempts.push(attempt(form, parts)) === ROUNDS.at(-1)) return attempts;
  return attempts;
}

/** A search for each kind of each argument. A matrix may need matrices beside it, and an option another operand. */
function variations(form: Form, { parts }: Attempt): Attempt[][] {
  return form.positions.flatMap((kinds, position) => {
    if (position < form.firstVaried) return [];
    const alone = parts.with(position, HOLE);
    const together = parts.map((part) => (part === parts[position] ? HOLE : part));
    const isOption = (code: string): boolean => code.startsWith('{') || code.startsWith("'");
    const besideOthers = form.positions
      .slice(1, position)
      .flatMap((others, i) => others.flat().map((other) => alone.with(i + 1, other)));
    return kinds
      .filter((kind) => !kind.includes(parts[position]))
      .map((kind) =>
        [alone, together, ...(isOption(kind[0]) ? besideOthers : [])].flatMap((holed) =>
          kind.map((code) => attempt(form, holed, code)),
        ),
      );
  });
}

/** The calls with the types of their results. A union of literals may grow, and a private name may change. */
function withResults(client: Client, calls: readonly Use[]): Use[] {
  const { program, source } = client.compile(calls);
  const checker = program.getTypeChecker();
  const typed = calls.map((call, i) => {
    const start = source.text.indexOf('result', source.getPositionOfLineAndCharacter(i + 1, 0));
    const find = (node: ts.Node): ts.Node =>
      ts.forEachChild(node, (child) => (child.end > start ? find(child) : undefined)) ?? node;
    const type = checker.getTypeAtLocation(find(source.statements[i + 1]));
    const result = checker.typeToString(type, source, ts.TypeFormatFlags.NoTruncation);
    return /" \| "|import\(/.test(result) ? call : { ...call, result };
  });
  const refused = client.typeFaults(typed);
  return typed.map((use, i) => (refused.has(use) ? calls[i] : use));
}

/** The calls that work, and the forms of which none was found to. */
export function findCalls(client: Client, forms: readonly Form[]): { calls: Template[]; missed: Form[] } {
  const firsts = firstThatWork(client, forms.map(firstAttempts));
  const searches = forms.flatMap((form, i) => (firsts[i] ? variations(form, firsts[i]) : []));
  const fillers = new Map<string, Set<string>>();
  for (const { code, fillers: [filler] = [] } of firstThatWork(client, searches).filter(
    (each) => each !== undefined,
  ))
    fillers.set(code, (fillers.get(code) ?? new Set<string>()).add(filler));
  const codes = new Set(firsts.flatMap((each) => each?.code ?? []));
  const plain = withResults(
    client,
    [...codes].map((code) => ({ requirement: 'works', code })),
  );
  const varied = [...fillers].map(
    ([code, set]): Template => ({ requirement: 'works', code, fillers: [...set] }),
  );
  return {
    calls: [...plain, ...varied].sort((a, b) => (a.code < b.code ? -1 : 1)),
    missed: forms.filter((_, i) => firsts[i] === undefined),
  };
}
