import { InputError } from './records/yaml-file.ts';

/** The items of an option that may be repeated and may hold commas. */
export function listOf(values: readonly string[] | undefined): string[] | undefined {
  return values?.flatMap((value) => value.split(','));
}

/** Runs a command's main function. Bad input, a bad option or a system error ends it with one message. */
export async function runCommand(main: () => void | Promise<void>): Promise<void> {
  try {
    await main();
  } catch (error) {
    if (!(error instanceof InputError || (error instanceof Error && 'code' in error))) throw error;
    console.error(error.message);
    process.exitCode = 1;
  }
}
