// `npm run docs`: builds the API reference from the built declarations. A warning fails it.
import { join, relative, sep } from 'node:path';
import {
  Application,
  Comment,
  CommentTag,
  type Context,
  Converter,
  type DeclarationReflection,
  makeRecursiveVisitor,
  ReflectionKind,
  type SignatureReflection,
} from 'typedoc';
import ts from 'typescript';
import { root } from '../build/paths.ts';
import { categoryOf, TITLES } from './categories.ts';
import { entryPoints } from './entry-points.ts';

const OUT = join('build', 'reference');

process.chdir(root);
const entries = entryPoints(root);
entries.delete('lanewise/ml-matrix'); // Its types are ml-matrix's own.

const app = await Application.bootstrap({
  entryPoints: [...entries.values()].map((file) => file.replaceAll(sep, '/')),
  tsconfig: 'tsconfig.reference.json',
  readme: join('tools', 'interface', 'introduction.md'),
  name: 'Lanewise',
  // Each class would otherwise repeat every operation as a method.
  externalPattern: ['**/methods.generated.d.ts', '**/node_modules/**'],
  excludeExternals: true,
  excludeTags: ['@method', '@standalone'],
  blockTags: ['@category', '@example', '@inheritDoc', '@method', '@standalone'],
  categoryOrder: [...TITLES],
  navigation: { includeCategories: true, includeFolders: false },
  disableSources: true,
  skipErrorChecking: true,
  validation: { notDocumented: true, notExported: false },
});

/** Names a module as it is imported, and assigns each export of the main one to its category. */
function categorize(context: Context, reflection: DeclarationReflection): void {
  const file = context.getSymbolFromReflection(reflection)?.declarations?.[0].getSourceFile().fileName ?? '';
  if (reflection.kindOf(ReflectionKind.Module)) {
    reflection.name = [...entries].find(([, entry]) => relative(entry, file) === '')?.[0] ?? reflection.name;
  } else if (reflection.parent?.name === 'lanewise' && reflection.parent.kindOf(ReflectionKind.Module)) {
    const category = categoryOf(relative('dist', file).replaceAll(sep, '/'));
    const comment = reflection.comment ?? reflection.signatures?.[0].comment;
    if (category === undefined) app.logger.warn(`${reflection.name} has no category in categories.ts.`);
    else comment?.blockTags.push(new CommentTag('@category', [{ kind: 'text', text: category }]));
  }
}

/** Shows a function's result as declared, without expanding it, and hides the empty rest parameter that refuses surplus arguments. */
function simplify(
  context: Context,
  signature: SignatureReflection,
  declaration?: ts.SignatureDeclaration | ts.JSDocSignature,
): void {
  signature.parameters = signature.parameters?.filter(({ name }) => name !== 'extra');
  if (declaration === undefined || !ts.isFunctionDeclaration(declaration)) return;
  signature.type?.visit(
    makeRecursiveVisitor({ reflection: (type) => context.project.removeReflection(type.declaration) }),
  );
  signature.type = context.converter.convertType(context.withScope(signature), declaration.type);
}

/** Shows the parameters of a BLAS routine, which are the arguments of its type. */
function expandVariableType(context: Context, reflection: DeclarationReflection): void {
  const symbol = context.getSymbolFromReflection(reflection);
  if (symbol === undefined || !reflection.kindOf(ReflectionKind.Variable)) return;
  const type = context.checker.getTypeOfSymbol(symbol);
  reflection.type = context.converter.convertType(context.withScope(reflection), type);
}

/** An overload has the comment of the first. */
function shareComment(signature: SignatureReflection): void {
  const { parent } = signature;
  const comment = parent.signatures?.[0].comment;
  if (comment !== undefined) signature.comment ??= new Comment(Comment.cloneDisplayParts(comment.summary));
}

app.converter.on(Converter.EVENT_CREATE_DECLARATION, expandVariableType);
app.converter.on(Converter.EVENT_CREATE_SIGNATURE, simplify);
app.converter.on(Converter.EVENT_RESOLVE_BEGIN, (context: Context): void => {
  for (const reflection of Object.values(context.project.reflections)) {
    if (reflection.isDeclaration()) categorize(context, reflection);
    else if (reflection.isSignature()) shareComment(reflection);
  }
});

const project = await app.convert();
if (project !== undefined) {
  app.validate(project);
  await app.generateDocs(project, OUT);
}
if (project === undefined || app.logger.hasErrors() || app.logger.hasWarnings()) process.exitCode = 1;
