import ts from 'typescript';
import type { Client } from './client.ts';

/** Something that a use can name. */
export interface Named {
  /** As a use writes it, such as `lanewise.Vector`. */
  readonly code: string;
  readonly symbol: ts.Symbol;
}

/** An expression, and its type. */
export interface Typed {
  readonly code: string;
  readonly type: ts.Type;
}

/** What a package declares, as a client's compiler sees it. */
export class Surface {
  readonly checker: ts.TypeChecker;
  /** The entry points. */
  readonly entries: readonly Named[];
  /** A call of each sample. */
  readonly samples: readonly Typed[];
  readonly #program: ts.Program;

  constructor(client: Client) {
    const { program, source } = client.compile([]);
    this.#program = program;
    this.checker = program.getTypeChecker();
    const scope = this.checker.getSymbolsInScope(source, ts.SymbolFlags.Alias).filter(isIn(source));
    const all = scope.map((symbol) => ({ code: symbol.name, symbol: this.#resolved(symbol) }));
    this.entries = all.filter(({ symbol }) => symbol.flags & ts.SymbolFlags.ValueModule);
    this.samples = all.flatMap(({ code, symbol }) =>
      this.checker
        .getTypeOfSymbol(symbol)
        .getCallSignatures()
        .map((signature) => ({ code: `${code}()`, type: signature.getReturnType() })),
    );
  }

  /** The exports of an entry point that are values, or those that are types. A class is usually both. */
  exportsOf({ code, symbol }: Named, kind: 'value' | 'type'): Named[] {
    const values = this.checker.getTypeOfSymbol(symbol).getProperties();
    return (kind === 'value' ? values : this.checker.getExportsOfModule(symbol))
      .map((each) => ({ code: `${code}.${each.name}`, symbol: this.#resolved(each) }))
      .filter((each) => kind === 'value' || each.symbol.flags & ts.SymbolFlags.Type)
      .sort((a, b) => (a.code < b.code ? -1 : 1));
  }

  /** A type's public members, without those that the language or Node declares, and those under a unique symbol. */
  membersOf(type: ts.Type): ts.Symbol[] {
    return type
      .getProperties()
      .filter(({ name }) => /^[A-Za-z]\w*$/.test(name))
      .filter(({ declarations = [] }) =>
        declarations.some(
          (node) =>
            !(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier) &&
            !this.#program.isSourceFileDefaultLibrary(node.getSourceFile()) &&
            !node.getSourceFile().fileName.includes('/@types/node/'),
        ),
      );
  }

  #resolved(symbol: ts.Symbol): ts.Symbol {
    return symbol.flags & ts.SymbolFlags.Alias ? this.checker.getAliasedSymbol(symbol) : symbol;
  }
}

function isIn(source: ts.SourceFile): (symbol: ts.Symbol) => boolean {
  return ({ declarations }) => declarations?.[0].getSourceFile() === source;
}

/** The last part of a dotted name. */
export function lastName({ code }: Named): string {
  return code.slice(code.lastIndexOf('.') + 1);
}
