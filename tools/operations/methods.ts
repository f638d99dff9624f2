import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { capitalised } from './names.ts';
import { descendants, docOf, parse } from './source.ts';

/**
 * A method for each function that a file in `directory` exports. Its signature is the function's, with `this` for
 * the first parameter. The tag `@standalone` leaves a function out, and `@method name` renames its method.
 */
export function methods(directory: string): string {
  const files = readdirSync(directory).filter((file) => file !== 'methods.generated.ts');
  const imports = new Map<string, string>();
  const members = new Map<string, { doc: string; signatures: string[] }>();
  const table = new Set<string>();
  for (const file of files.sort()) {
    const source = parse(join(directory, file));
    const homes = homesOfNames(source, `./${file}`);
    for (const [name, overloads] of exportedFunctions(source)) {
      const doc = docOf(overloads[0]);
      if (doc.includes('@standalone')) continue;
      const method = /@method (\w+)/.exec(doc)?.[1] ?? name;
      imports.set(name, `import { ${name} } from './${file}';`);
      table.add(method === name ? name : `${method}: ${name}`);
      const member = members.get(method) ?? { doc, signatures: [] };
      members.set(method, member);
      // Where there are overloads, the last declaration is the implementation, which callers do not see.
      for (const overload of overloads.length > 1 ? overloads.slice(0, -1) : overloads) {
        member.signatures.push(`${docOf(overload) || doc}\n${signature(overload)}`);
        for (const type of typesNamedIn(overload)) {
          if (homes.has(type)) imports.set(type, `import type { ${type} } from '${homes.get(type)}';`);
        }
      }
    }
  }
  const types = [...members].map(
    ([method, { signatures }]) => `interface ${typeName(method)} {\n${indented(signatures)}\n}\n`,
  );
  const properties = [...members].map(([method, { doc }]) => `${doc}\n${method}: ${typeName(method)};`);
  return `import { installMethods } from '../containers/install-methods.ts';
${[...imports.values()].join('\n')}

${types.join('\n')}
// Apart from the generic class, these are one type for all operands, which the compiler need not compare. Each has a
// named type, which inference skips. In sum(Vector.of(1)) it would go through every method's signature, for seconds.
export interface Methods {
${indented(properties)}
}

declare module '../containers/operable.ts' {
  interface Operable<T, S> extends Methods {}
}

installMethods({ ${[...table].join(', ')} });
`;
}

function typeName(method: string): string {
  return `${capitalised(method)}Method`;
}

function indented(lines: readonly string[]): string {
  return lines.join('\n').replace(/^/gm, '  ');
}

function isExported(node: ts.Declaration): boolean {
  return (ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Export) !== 0;
}

function exportedFunctions(source: ts.SourceFile): Map<string, ts.FunctionDeclaration[]> {
  const functions = new Map<string, ts.FunctionDeclaration[]>();
  for (const declaration of source.statements.filter(ts.isFunctionDeclaration).filter(isExported)) {
    const name = declaration.name?.text ?? '';
    functions.set(name, [...(functions.get(name) ?? []), declaration]);
  }
  return functions;
}

/** The module from which each type that `source` can name is imported. */
function homesOfNames(source: ts.SourceFile, self: string): Map<string, string> {
  const homes = new Map<string, string>();
  for (const statement of source.statements) {
    if (ts.isTypeAliasDeclaration(statement) || ts.isInterfaceDeclaration(statement)) {
      homes.set(statement.name.text, self);
    } else if (ts.isImportDeclaration(statement) && ts.isStringLiteral(statement.moduleSpecifier)) {
      for (const node of descendants(statement)) {
        if (ts.isImportSpecifier(node)) homes.set(node.name.text, statement.moduleSpecifier.text);
      }
    }
  }
  return homes;
}

function typesNamedIn({ typeParameters, parameters, type }: ts.FunctionDeclaration): string[] {
  const parts = [...(typeParameters ?? []), ...parameters, ...(type ? [type] : [])];
  const references = parts.flatMap((part) => [...descendants(part)]).filter(ts.isTypeReferenceNode);
  return references.map(({ typeName }) => typeName.getText());
}

function signature({ typeParameters, parameters, type }: ts.FunctionDeclaration): string {
  const generics = typeParameters
    ? `<${typeParameters.map((parameter) => parameter.getText()).join(', ')}>`
    : '';
  const rest = parameters.slice(1).map((parameter) => {
    const isOptional = parameter.questionToken !== undefined || parameter.initializer !== undefined;
    const name = `${parameter.dotDotDotToken ? '...' : ''}${parameter.name.getText()}${isOptional ? '?' : ''}`;
    return `${name}: ${parameter.type?.getText()}`;
  });
  return `${generics}(${[`this: ${parameters[0].type?.getText()}`, ...rest].join(', ')}): ${type?.getText()};`;
}
