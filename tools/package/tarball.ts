// What `npm pack` makes, and what may be in it.
import { readdirSync, readFileSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { root } from '../build/paths.ts';
import { filesUnder } from '../build/step.ts';
import { npm, run } from './programs.ts';

const REQUIRED = ['package.json', 'README.md', 'LICENSE', 'dist/worker.js', 'prebuilds/wasm32/lanewise.wasm'];
const OPTIONAL = /^(dist\/.+\.(c?js|d\.c?ts)|prebuilds\/\w+-\w+\/lanewise(\.glibc|\.musl)?\.node)$/;

/** Packs the checkout into an empty folder, and gives the tarball's path. npm builds it first, through `prepare`. */
export function pack(folder: string): string {
  run(root, npm('pack', '--pack-destination', folder));
  return join(folder, readdirSync(folder)[0]);
}

/** The files below a folder, as a tarball names them. */
export function listing(folder: string): string[] {
  return filesUnder(folder).map((file): string => relative(folder, file).replaceAll(sep, '/'));
}

/** What is wrong with the files of an installed package. */
export function contentFaults(installed: string): string[] {
  const files = listing(installed);
  const { exports, bin, scripts } = JSON.parse(readFileSync(join(installed, 'package.json'), 'utf8'));
  const entries = [...JSON.stringify([exports, bin]).matchAll(/dist\/[^"]+/g)].map(([path]): string => path);
  const isStray = (file: string): boolean => !REQUIRED.includes(file) && !OPTIONAL.test(file);
  const namesCheckout = (file: string): boolean => readFileSync(join(installed, file)).includes(root);
  return [
    ...[...REQUIRED, ...entries].filter((file) => !files.includes(file)).map((file) => `${file} is missing`),
    ...files.filter(isStray).map((file) => `${file} does not belong`),
    ...files.filter(namesCheckout).map((file) => `${file} holds the path of the checkout`),
    ...['preinstall', 'install', 'postinstall']
      .filter((name) => name in scripts)
      .map((name) => `it has ${name}`),
  ];
}
