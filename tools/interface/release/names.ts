// The uses that show a name to exist: exports, members, type parameters and base classes.
import ts from 'typescript';
import { HOLE, type Requirement, type Template } from './snapshot.ts';
import { lastName, type Named, type Surface } from './surface.ts';

/** Iteration and conversion, which a class may offer under these keys. */
const WELL_KNOWN = ['Symbol.iterator', 'Symbol.toPrimitive'];

function template(requirement: Requirement, code: string, fillers: readonly string[]): Template {
  return { requirement, code, fillers };
}

function ancestorsOf(checker: ts.TypeChecker, symbol: ts.Symbol): ts.Symbol[] {
  const bases = checker.getDeclaredTypeOfSymbol(symbol).getBaseTypes() ?? [];
  return bases.flatMap((base) => (base.symbol ? [base.symbol, ...ancestorsOf(checker, base.symbol)] : []));
}

/** The exported ancestors of a type, and the keys of the members that none of them has. */
function lineage(surface: Surface, { symbol }: Named, exported: readonly Named[]): [string[], string[]] {
  const { checker } = surface;
  const keysOf = (owner: ts.Symbol): string[] =>
    surface.membersOf(checker.getDeclaredTypeOfSymbol(owner)).map(({ name }) => `'${name}'`);
  const ancestors = exported.filter((each) => ancestorsOf(checker, symbol).includes(each.symbol));
  const inherited = ancestors.flatMap((each) => keysOf(each.symbol));
  return [ancestors.map(({ code }) => code), keysOf(symbol).filter((key) => !inherited.includes(key))];
}

/** The type with each count of type arguments. `never` meets any constraint. */
function instantiations({ code, symbol }: Named): string[] {
  const counts = (symbol.declarations ?? []).map((node) =>
    ts.isClassLike(node) || ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node)
      ? (node.typeParameters?.length ?? 0)
      : 0,
  );
  const generic = Array.from({ length: Math.max(...counts) }, (_, i) => `<${'never, '.repeat(i)}never>`);
  return ['', ...generic].map((list) => code + list);
}

function inTypes(surface: Surface, entry: Named): Template[] {
  const types = surface.exportsOf(entry, 'type');
  return [
    template('compiles', `(_: ${HOLE}) => {}`, types.flatMap(instantiations)),
    ...types.flatMap((each) => {
      const [ancestors, keys] = lineage(surface, each, types);
      return [
        template('compiles', `(x: ${each.code}): ${HOLE} => x`, ancestors),
        template('compiles', `(x: ${each.code}) => x[${HOLE}]`, [...keys, ...WELL_KNOWN]),
      ];
    }),
  ];
}

function inValues(surface: Surface, entry: Named): Template[] {
  const values = surface.exportsOf(entry, 'value');
  const present = (owner: string, names: readonly string[]): Template[] => [
    template('compiles', `${owner}.${HOLE}`, names),
    template('true', `'${HOLE}' in ${owner}`, names),
  ];
  return [
    ...present(entry.code, values.map(lastName)),
    ...values.flatMap((each) => {
      const statics = surface.membersOf(surface.checker.getTypeOfSymbol(each.symbol)).map(({ name }) => name);
      if (!(each.symbol.flags & ts.SymbolFlags.Class)) return present(each.code, statics);
      const [ancestors, keys] = lineage(surface, each, values);
      return [
        ...present(each.code, statics),
        template('true', `${each.code}.prototype instanceof ${HOLE}`, ancestors),
        template('true', `${HOLE} in ${each.code}.prototype`, [...keys, ...WELL_KNOWN]),
      ];
    }),
  ];
}

/** Uses of every name that the package declares. Some may not hold, such as a field looked for in a prototype. */
export function nameTemplates(surface: Surface): Template[] {
  return surface.entries.flatMap((entry) => [...inValues(surface, entry), ...inTypes(surface, entry)]);
}
