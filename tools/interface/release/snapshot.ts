// The format of a release's snapshot: a list of uses that worked with it. docs/compatibility.md describes it.

/** What must hold of a use: it compiles, it evaluates to true, or it compiles and runs without an error. */
export type Requirement = 'compiles' | 'true' | 'works';

/** One use of the package. */
export interface Use {
  readonly requirement: Requirement;
  /** An expression in the entry points and the samples. It is plain JavaScript unless it need only compile. */
  readonly code: string;
  /** A type to which its result is assignable. */
  readonly result?: string;
}

/** A line of a snapshot: one use, or one for each of the `fillers`, which replace every `HOLE` in the code. */
export interface Template extends Use {
  readonly fillers?: readonly string[];
}

/** Marks where a template's fillers go. */
export const HOLE = '#';

const LINE = /^(compiles|true|works): (.+?)(?: -> (.+)| <- (.+))?$/;

/** The uses for which a template stands. */
export function usesOf({ fillers, ...use }: Template): Use[] {
  return fillers?.map((filler) => ({ ...use, code: use.code.replaceAll(HOLE, () => filler) })) ?? [use];
}

/** A template as a line of a snapshot. */
export function lineOf({ requirement, code, result, fillers }: Template): string {
  return `${requirement}: ${code}${result ? ` -> ${result}` : ''}${fillers ? ` <- ${fillers.join('; ')}` : ''}`;
}

/** Every use in a snapshot's text. */
export function parseSnapshot(text: string): Use[] {
  return text
    .split(/\r?\n/)
    .filter((line) => line !== '' && !line.startsWith('//'))
    .flatMap((line) => {
      const [, requirement, code, result, fillers] = LINE.exec(line) ?? [];
      if (code === undefined) throw new Error(`This line of the snapshot is not understood: ${line}`);
      // The pattern admits nothing but a requirement there.
      return usesOf({ requirement: requirement as Requirement, code, result, fillers: fillers?.split('; ') });
    });
}
