// Finds folders that import each other, directly or through other folders. A subfolder is not part of its parent.
import { posix } from 'node:path';
import { importedModules } from './imports.ts';

/** The text of each source file, by its path from the package's folder, with forward slashes. */
export type Sources = ReadonlyMap<string, string>;

/** For each folder, the folders that it imports, each with the imports that do so. */
type Graph = Map<string, Map<string, string[]>>;

/** The files that the check reads. */
export const SOURCE_FILE = /\.([cm]?[jt]s|cpp|h)$/;

/** The paths that a file imports or includes. Imports of types count, and so do dynamic ones. */
function importsOf(file: string, sources: Sources, aliases: Readonly<Record<string, string>>): string[] {
  const source = sources.get(file) ?? '';
  const beside = (name: string): string => posix.join(posix.dirname(file), name);
  if (/\.(cpp|h)$/.test(file)) {
    return [...source.matchAll(/^\s*#\s*include\s*"(.+?)"/gm)]
      .map(([, name]): string => beside(name))
      .filter((path): boolean => sources.has(path));
  }
  return importedModules(file, source).flatMap((name): string[] => {
    if (name.startsWith('.')) return [beside(name)];
    return Object.hasOwn(aliases, name) ? [posix.normalize(aliases[name])] : [];
  });
}

function folderGraph(sources: Sources, aliases: Readonly<Record<string, string>>): Graph {
  const graph: Graph = new Map();
  for (const file of sources.keys()) {
    const from = posix.dirname(file);
    const edges = graph.get(from) ?? new Map<string, string[]>();
    graph.set(from, edges);
    for (const path of importsOf(file, sources, aliases)) {
      const to = posix.dirname(path);
      if (to !== from) edges.set(to, [...(edges.get(to) ?? []), `${file} imports ${path}`]);
    }
  }
  return graph;
}

/** The folders of a shortest path from `start` to `end`, by breadth-first search. */
function shortestPath(graph: Graph, start: string, end: string): string[] | undefined {
  const paths = new Map([[start, [start]]]);
  for (const [folder, path] of paths) {
    if (folder === end) return path;
    for (const next of graph.get(folder)?.keys() ?? [])
      if (!paths.has(next)) paths.set(next, [...path, next]);
  }
  return undefined;
}

/**
 * The cycles among the folders of `sources`: a shortest one through each edge that no shorter cycle has shown.
 * `aliases` gives the file behind each import of the package by its own name.
 */
export function cycleFaults(sources: Sources, aliases: Readonly<Record<string, string>> = {}): string[] {
  const graph = folderGraph(sources, aliases);
  const cycles = [...graph].flatMap(([from, edges]): string[][] =>
    [...edges.keys()].flatMap((to): string[][] => {
      const back = shortestPath(graph, to, from);
      return back ? [[from, ...back]] : [];
    }),
  );
  const shown = new Set<string[]>();
  const faults: string[] = [];
  for (const cycle of cycles.sort((a, b): number => a.length - b.length)) {
    const edges = cycle.slice(1).map((to, i): string[] => graph.get(cycle[i])?.get(to) ?? []);
    if (shown.has(edges[0])) continue;
    for (const edge of edges) shown.add(edge);
    const examples = edges.map(
      ([first, ...rest]): string => `  ${first}${rest.length > 0 ? `, and ${rest.length} more` : ''}`,
    );
    faults.push([`These folders form a cycle: ${cycle.join(' -> ')}`, ...examples].join('\n'));
  }
  return faults;
}
