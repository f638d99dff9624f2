// The ways in which the package can be called, from its declarations.
import ts from 'typescript';
import { type Kind, kindsFor } from './arguments.ts';
import type { Surface } from './surface.ts';

/** One signature with one count of arguments, or the reading of a property. */
export interface Form {
  /** The kinds to try in each position. The first is what is called or read, and the rest are the arguments. */
  readonly positions: readonly (readonly Kind[])[];
  /** The positions before this one are varied by a form with fewer arguments. */
  readonly firstVaried: number;
  readonly isCall: boolean;
}

/** How many arguments a rest parameter is given at most. */
const MAX_IN_REST = 2;

interface Parameter {
  readonly name: string;
  readonly type: ts.Type;
  readonly isOptional: boolean;
}

function parametersOf(checker: ts.TypeChecker, signature: ts.Signature): Parameter[] {
  return signature.parameters.flatMap((symbol): Parameter[] => {
    const { name, valueDeclaration: node } = symbol;
    const type = checker.getTypeOfSymbol(symbol);
    if (node === undefined || !ts.isParameter(node)) return [];
    if (!node.dotDotDotToken) return [{ name, type, isOptional: checker.isOptionalParameter(node) }];
    const list = checker.getBaseConstraintOfType(type) ?? type;
    if (!checker.isTupleType(list)) {
      const element = list.getNumberIndexType() ?? checker.getUnknownType();
      return Array(MAX_IN_REST).fill({ name, type: element, isOptional: true });
    }
    // The compiler's own test of a tuple does not narrow the type.
    const tuple = list as ts.TupleTypeReference;
    return checker.getTypeArguments(tuple).map((element, i) => ({
      name: tuple.target.labeledElementDeclarations?.[i]?.name.getText() ?? name,
      type: element,
      isOptional: i >= tuple.target.minLength,
    }));
  });
}

function callsOf(surface: Surface, callee: Kind, type: ts.Type): Form[] {
  const formsOf = (signature: ts.Signature, prefix: string): Form[] => {
    const parameters = parametersOf(surface.checker, signature);
    const isGeneric = signature.typeParameters !== undefined;
    const positions = [
      [callee.map((code) => prefix + code)],
      ...parameters.map((each) => kindsFor(surface, each.name, each.type, isGeneric)),
    ];
    const least = parameters.filter(({ isOptional }) => !isOptional).length;
    return Array.from({ length: parameters.length - least + 1 }, (_, extra) => ({
      positions: positions.slice(0, 1 + least + extra),
      firstVaried: extra === 0 ? 1 : least + extra,
      isCall: true,
    }));
  };
  return [
    ...type.getCallSignatures().flatMap((signature) => formsOf(signature, '')),
    ...type.getConstructSignatures().flatMap((signature) => formsOf(signature, 'new ')),
  ];
}

/** Each member of the samples, once for each class that declares it, on any sample that has it. */
function memberForms(surface: Surface): Form[] {
  const found = new Map<ts.Declaration | undefined, { member: ts.Symbol; codes: string[] }>();
  for (const { code, type } of surface.samples) {
    for (const member of surface.membersOf(type)) {
      const entry = found.get(member.declarations?.[0]) ?? { member, codes: [] };
      entry.codes.push(`${code}.${member.name}`);
      found.set(member.declarations?.[0], entry);
    }
  }
  return [...found.values()].flatMap(({ member, codes }) => {
    const calls = callsOf(surface, codes, surface.checker.getTypeOfSymbol(member));
    return calls.length > 0 ? calls : [{ positions: [[codes]], firstVaried: 1, isCall: false }];
  });
}

/** The forms of the functions, the static members and the samples. */
export function formsOf(surface: Surface): Form[] {
  const { checker } = surface;
  const values = surface.entries
    .flatMap((entry) => surface.exportsOf(entry, 'value'))
    // Its signatures are those of the library that it stands in for.
    .filter(({ code }) => !code.startsWith('mlMatrix.'))
    .map(({ code, symbol }) => ({ code, type: checker.getTypeOfSymbol(symbol) }));
  const statics = values.flatMap(({ code, type }) =>
    surface
      .membersOf(type)
      .map((each) => ({ code: `${code}.${each.name}`, type: checker.getTypeOfSymbol(each) })),
  );
  return [
    ...[...values, ...statics, ...surface.samples].flatMap(({ code, type }) =>
      callsOf(surface, [code], type),
    ),
    ...memberForms(surface),
  ];
}

/** A form with an expression in each position. */
export function codeOf({ isCall }: Form, [callee, ...args]: readonly string[]): string {
  return isCall ? `${callee}(${args.join(', ')})` : callee;
}
