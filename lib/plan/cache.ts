import { Plan } from './plan.ts';
import type { Signature } from './signature.ts';

/** The cache holds at most this many plans, and this many words of signature in all. */
export const CACHE_LIMITS = { plans: 256, words: 1 << 17 } as const;

/** By hash, oldest first. Two signatures with one hash take turns. */
const plans = new Map<number, Plan>();
let heldWords = 0;
/** The plan that was found last, which a loop is likely to want again. */
let recent: Plan | undefined;

/** The plan for a signature, made now or remembered. */
export function planFor({ words, length }: Signature): Plan {
  if (recent !== undefined && matches(recent.signature, words, length)) return recent;
  let hash = length;
  for (let i = 0; i < length; i++)
    hash = (Math.imul(hash, 0x01000193) ^ words[i] ^ (hash >>> 15)) & 0x3fffffff;
  const cached = plans.get(hash);
  if (cached !== undefined && matches(cached.signature, words, length)) {
    recent = cached;
    return cached;
  }

  const plan = new Plan(words.slice(0, length));
  if (length > CACHE_LIMITS.words) return plan;
  forget(hash);
  for (const oldest of plans.keys()) {
    if (plans.size < CACHE_LIMITS.plans && heldWords + length <= CACHE_LIMITS.words) break;
    forget(oldest);
  }
  plans.set(hash, plan);
  heldWords += length;
  return plan;
}

function forget(hash: number): void {
  heldWords -= plans.get(hash)?.signature.length ?? 0;
  plans.delete(hash);
}

function matches(signature: Int32Array, words: Int32Array, length: number): boolean {
  if (signature.length !== length) return false;
  for (let i = 0; i < length; i++) if (signature[i] !== words[i]) return false;
  return true;
}
