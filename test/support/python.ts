// Whether the comparisons with NumPy and SciPy can run. Where they must, importing this file fails if they cannot.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const { status, stderr, error } = spawnSync('python3', [
  fileURLToPath(new URL('python_peers.py', import.meta.url)),
]);

/** Why `python3` will not do, or undefined if it will. */
export const pythonLack = status === 0 ? undefined : (error?.message ?? String(stderr).trim());

if (pythonLack !== undefined && process.env.LANEWISE_TEST_REQUIRE_PYTHON)
  throw new Error(
    `LANEWISE_TEST_REQUIRE_PYTHON is set, but NumPy and SciPy cannot be compared: ${pythonLack}`,
  );
