// The public interface as text: the built declarations without their comments, and the command's flags.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { filesUnder } from '../build/step.ts';
import { descendants, parse } from '../operations/source.ts';
import { entryPoints } from './entry-points.ts';

/** Where the reviewed copy is kept, relative to the package. */
export const SNAPSHOT = join('test', 'interface.txt');

const HEADER = `The public interface of Lanewise. \`npm run interface\` writes this file, and a test compares it with the build.
A line that is removed or changed here breaks programs, unless it only allows more.`;

const REFERENCES = [
  ts.isTypeReferenceNode,
  ts.isImportTypeNode,
  ts.isExpressionWithTypeArguments,
  ts.isTypeQueryNode,
];

const printer = ts.createPrinter({ removeComments: true });

/** The interface of the package in `root`. `edit` may change a file of declarations as it is read. */
export function publicInterface(root: string, edit = (text: string): string => text): string {
  const entries = entryPoints(root);
  const options = { module: ts.ModuleKind.NodeNext, noLib: true, types: [] };
  const host = ts.createCompilerHost(options);
  host.readFile = (file: string): string => edit(readFileSync(file, 'utf8'));
  const program = ts.createProgram([...entries.values()], options, host);
  const listing = new Listing(program);
  const sections = [...entries].map(([name, file]) => [name, ...listing.exportsOf(file)]);
  sections.push(['Not exported, but named above', ...listing.named()]);
  sections.push(['The command', ...flagsOfCommands(root)]);
  return `${[HEADER, ...sections.map(([title, ...lines]) => `# ${title}\n\n${lines.join('\n')}`)].join('\n\n')}\n`;
}

/** Lists declarations, and notes which others of the package they name. */
class Listing {
  private readonly program: ts.Program;
  private readonly checker: ts.TypeChecker;
  private readonly exported = new Set<ts.Symbol>();
  private readonly met = new Set<ts.Symbol>();

  constructor(program: ts.Program) {
    this.program = program;
    this.checker = program.getTypeChecker();
  }

  exportsOf(file: string): string[] {
    const source = this.program.getSourceFile(file);
    const module = source && this.checker.getSymbolAtLocation(source);
    if (source === undefined || module === undefined) throw new Error(`${file} is missing. Build first.`);
    const symbols = this.checker.getExportsOfModule(module).toSorted(byName);
    if (!symbols.some((symbol) => this.isOurs(this.resolved(symbol))))
      return source.statements.map(inOneLine);
    return symbols.flatMap((symbol) => {
      const target = this.resolved(symbol);
      this.exported.add(target);
      const isRenamed = symbol.name !== target.name;
      const isTypeOnly = symbol.declarations?.some(ts.isTypeOnlyExportDeclaration) && target.valueDeclaration;
      const notes = [isRenamed && `(as ${symbol.name}) `, isTypeOnly && '(type only) '].filter(Boolean);
      return this.declarationsOf(target).map((text) => notes.join('') + text);
    });
  }

  /** A change to one of these changes the exports that name it. */
  named(): string[] {
    const texts = new Map<ts.Symbol, string[]>();
    // The set grows as it is walked.
    for (const symbol of this.met)
      if (!this.exported.has(symbol)) texts.set(symbol, this.declarationsOf(symbol));
    return [...texts].sort(([a], [b]) => byName(a, b)).flatMap(([, text]) => text);
  }

  private declarationsOf(symbol: ts.Symbol): string[] {
    return (symbol.declarations ?? []).map((declaration) => {
      if (isGeneratedTable(declaration))
        return `interface ${symbol.name} { ${keysOf(declaration).join(' ')} }`;
      for (const node of descendants(declaration)) if (ts.isIdentifier(node)) this.note(node);
      return textOf(declaration);
    });
  }

  private note(name: ts.Identifier): void {
    const { parent } = name;
    const found = REFERENCES.some((is) => is(parent)) ? this.checker.getSymbolAtLocation(name) : undefined;
    const symbol = found && this.resolved(found);
    if (symbol && this.isOurs(symbol) && !(symbol.flags & ts.SymbolFlags.TypeParameter)) this.met.add(symbol);
  }

  private resolved(symbol: ts.Symbol): ts.Symbol {
    return symbol.flags & ts.SymbolFlags.Alias ? this.checker.getAliasedSymbol(symbol) : symbol;
  }

  private isOurs({ declarations = [] }: ts.Symbol): boolean {
    return declarations.some((node) => !this.program.isSourceFileFromExternalLibrary(node.getSourceFile()));
  }
}

function byName(a: ts.Symbol, b: ts.Symbol): number {
  return a.name < b.name ? -1 : Number(a.name > b.name);
}

/** The methods repeat their functions' signatures, and the type tests hold the tables of promotion. */
function isGeneratedTable(node: ts.Node): node is ts.InterfaceDeclaration {
  const isGenerated = node.getSourceFile().fileName.endsWith('.generated.d.ts');
  return isGenerated && ts.isInterfaceDeclaration(node) && node.members.length > 0;
}

function keysOf({ members }: ts.InterfaceDeclaration): string[] {
  return [...new Set(members.map(({ name }) => name?.getText() ?? ''))].sort();
}

/** A class or an interface takes a line for each member that is not private, and anything else one line. */
function textOf(node: ts.Declaration): string {
  if (ts.isVariableDeclaration(node)) return `const ${inOneLine(node)};`;
  if (!ts.isClassDeclaration(node) && !ts.isInterfaceDeclaration(node)) return inOneLine(node);
  const heading = node.getSourceFile().text.slice(node.getStart(), node.members.pos);
  const members = [...node.members].map(inOneLine).filter((text) => !/^#?private\b/.test(text));
  return [normalize(heading), ...members.map((text) => `  ${text}`), '}'].join('\n');
}

function inOneLine(node: ts.Node): string {
  return normalize(printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile()));
}

/** Drops what does not affect a caller: layout, the paths of files, and the empty rest parameter that refuses surplus arguments. */
function normalize(text: string): string {
  return text
    .replace(/\s+/g, ' ')
    .replace(/^(export )?(declare )?(?=abstract|class|function|interface|type)/, '')
    .replace(/(?<=\[) | (?=\])/g, '')
    .replace(/import\("[^"]*"\)\.|<ArrayBufferLike>|, \.\.\.extra: \[\]/g, '');
}

/** Each command's flags, from the table that it gives to `readFlags`. */
function flagsOfCommands(root: string): string[] {
  const folder = join(root, 'lib', 'cli');
  return filesUnder(folder).flatMap((file) => {
    const command = /^\W(?:commands\W)?(\w+)/.exec(file.slice(folder.length))?.[1];
    return [...descendants(parse(file))]
      .filter(ts.isCallExpression)
      .filter(({ expression }) => expression.getText() === 'readFlags')
      .flatMap(({ arguments: [, flags] }): ts.Node[] =>
        ts.isObjectLiteralExpression(flags) ? [...flags.properties] : [flags],
      )
      .map((flag) => `lanewise ${command} --${inOneLine(flag).replace(/^'([\w-]+)'/, '$1')}`);
  });
}
