// Extracts the findings from a sanitizer's log.
import { spawnSync } from 'node:child_process';
import type { Sanitizer } from './build.ts';

const ACCESS = /^ *(Previous )?(atomic )?(read|write) of size/im;
const OWN_FRAME = /^ *#\d+ (?!.*\b(libtsan|libstdc\+\+|libc)\.so).*$/m;

/**
 * Node is not instrumented, so ThreadSanitizer misses its synchronization, and reports races among them. A report
 * is a finding if the addon made each of its accesses; one of another kind, if the addon is in it at all.
 */
function isOfAddon(report: string): boolean {
  const accesses = report.split('\n\n').filter((part): boolean => ACCESS.test(part));
  const places =
    accesses.length > 0 ? accesses.map((stack): string => OWN_FRAME.exec(stack)?.[0] ?? '') : [report];
  return places.every((place): boolean => place.includes('lanewise.node'));
}

/** The findings in the log of one process. */
export function findingsIn(sanitizer: Sanitizer, log: string): string[] {
  if (sanitizer === 'address') return /ERROR: |runtime error: /.test(log) ? [log] : [];
  return log
    .split(/^={18}$/m)
    .filter((report): boolean => report.includes('ThreadSanitizer:') && isOfAddon(report));
}

/** Symbolizes the addresses in `addon`. Symbolizing every frame as it is reported would take seconds. */
export function withLines(finding: string, addon: string): string {
  return finding.replace(/<null> <null> \(lanewise\.node\+(0x\w+)\)/g, (frame, address): string => {
    const { stdout } = spawnSync('addr2line', ['-Cfpe', addon, address], { encoding: 'utf8' });
    return stdout?.trim() || frame;
  });
}
