import { FusedProgram } from './fused-program.ts';
import type { Signature } from './signature.ts';

/** The cache holds at most this many programs, and this many words of signature in all. */
export const CACHE_LIMITS = { plans: 256, words: 1 << 17 } as const;

/** By hash, oldest first. Two signatures with one hash evict each other. */
const programs = new Map<number, FusedProgram>();
let heldWords = 0;
/** The program that was found last, which a loop is likely to want again. */
let recent: FusedProgram | undefined;

/** The program for a signature, made now or remembered. */
export function programFor({ words, length }: Signature): FusedProgram {
  if (recent !== undefined && matches(recent.signature, words, length)) return recent;
  let hash = length;
  for (let i = 0; i < length; i++)
    hash = (Math.imul(hash, 0x01000193) ^ words[i] ^ (hash >>> 15)) & 0x3fffffff;
  const cached = programs.get(hash);
  if (cached !== undefined && matches(cached.signature, words, length)) {
    recent = cached;
    return cached;
  }

  const program = new FusedProgram(words.slice(0, length));
  if (length > CACHE_LIMITS.words) return program;
  forget(hash);
  for (const oldest of programs.keys()) {
    if (programs.size < CACHE_LIMITS.plans && heldWords + length <= CACHE_LIMITS.words) break;
    forget(oldest);
  }
  programs.set(hash, program);
  heldWords += length;
  return program;
}

function forget(hash: number): void {
  heldWords -= programs.get(hash)?.signature.length ?? 0;
  programs.delete(hash);
}

function matches(signature: Int32Array, words: Int32Array, length: number): boolean {
  if (signature.length !== length) return false;
  for (let i = 0; i < length; i++) if (signature[i] !== words[i]) return false;
  return true;
}
