// Tells apart the reasons for which the addon does not load.
import { fileSystem } from '../../core/file-system.ts';
import { MissingPackageError, packageFile } from '../../core/package-files.ts';
import { type Failure, failureOf, firstLine, REINSTALL } from '../common/failure.ts';
import { systemMismatch } from './loader-variables.ts';

const SUBJECT = 'The native addon';
const COMPILE =
  'Install cmake and a C++20 compiler, then install Lanewise from its git URL, or run `npm run build` in a checkout.';

/** What dynamic linkers say of a library that is too old, or is not the one that they belong to. */
const WRONG_LIBRARY =
  /GLIBC|CXXABI|ld-linux|musl|Error relocating|cannot open shared object|loading shared library/;

/** Why loading the addon threw `error`, and what would cure it. */
export function diagnose(error: unknown): Failure {
  const message = firstLine(error);
  const { code } = Object(error);
  if (error instanceof MissingPackageError) return failureOf(SUBJECT, error, REINSTALL);
  if (code === 'ERR_DLOPEN_DISABLED' || code === 'ERR_ACCESS_DENIED') {
    return failureOf(
      SUBJECT,
      error,
      'Run without --no-addons, and under the permission model with --allow-addons.',
    );
  }
  const mismatch = systemMismatch();
  if (mismatch) return failureOf(SUBJECT, mismatch.cause, mismatch.cure);
  const { LANEWISE_PREBUILD: folder, PREBUILDS_ONLY } = process.env;
  if (folder) {
    const searched = PREBUILDS_ONLY
      ? 'prebuilds/, since PREBUILDS_ONLY is set'
      : 'build/Release/ or prebuilds/';
    const cure = `LANEWISE_PREBUILD is ${folder}. Unset it, or name a folder with this system's addon under ${searched}.`;
    return failureOf(SUBJECT, error, cure);
  }
  if (message.startsWith('No native build')) return failureOf(SUBJECT, whatIsMissing(), COMPILE);
  // The message starts with the file's name, which has its C library in it.
  if (WRONG_LIBRARY.test(message.replace(/\S+\.node\b/g, ''))) {
    return failureOf(SUBJECT, error, `It needs another C or C++ library than this system has. ${COMPILE}`);
  }
  return failureOf(SUBJECT, error, `A file is missing or damaged. ${REINSTALL}`);
}

function whatIsMissing(): string {
  const platform = `${process.platform}-${process.arch}`;
  const folder = packageFile('prebuilds', platform);
  const addons = fileSystem().existsSync(folder)
    ? fileSystem()
        .readdirSync(folder)
        .filter((name) => name.endsWith('.node'))
    : [];
  if (addons.length === 0) return `the package has none for ${platform}`;
  return `for ${platform} the package has only ${addons.join(' and ')}, for another C library`;
}
