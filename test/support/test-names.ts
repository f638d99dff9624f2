import { BACKEND_NAMES } from '../../lib/backend/common/backend.ts';

/** Matches the name of every test but those that are named for some other back end than these. */
export function onlyOn(backends: readonly string[]): RegExp {
  const others = BACKEND_NAMES.filter((name) => !backends.includes(name));
  return new RegExp(`^(?!.*(\\bon |^'?)(${others.join('|')})\\b)`);
}
