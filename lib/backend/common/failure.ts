import { MissingPackageError } from '../../core/package-files.ts';

/** Why a back end does not run here. Each part is a whole sentence. */
export interface Failure {
  readonly reason: string;
  readonly cure: string;
}

/** The cure for a file of the package that is missing or damaged. */
export const REINSTALL = 'Install Lanewise again, or run `npm run build` in a checkout.';

/** The failure of `subject` to load, with the first line of the error as its cause. */
export function failureOf(subject: string, cause: unknown, cure: string): Failure {
  if (cause instanceof MissingPackageError) {
    return { reason: `${subject} did not load. ${cause.problem}.`, cure: MissingPackageError.cure };
  }
  return { reason: `${subject} did not load (${firstLine(cause)}).`, cure };
}

/** The start of what an error says. It may come from another realm, or be no error at all. */
export function firstLine(error: unknown): string {
  const message: unknown = Object(error).message ?? error;
  return String(message).trim().split('\n')[0];
}
