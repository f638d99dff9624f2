import { type BackendState, backendStates } from '../backend/registry.ts';
import { type Machine, machine, machineLine } from './harness/machine.ts';
import { version } from './version.ts';

/** What the JSON of every command begins with. A field may be added here, but never changed or removed. */
export interface System {
  readonly version: string;
  readonly machine: Machine;
  /** Every back end, in order of preference. */
  readonly backends: readonly BackendState[];
}

/** Describes the package, the machine and the back ends. */
export function describeSystem(): System {
  // The fields are named one by one, so that none becomes public by accident.
  const backends = backendStates().map(({ name, available, reason, cure }) => ({
    name,
    available,
    reason,
    cure,
  }));
  return { version: version(), machine: machine(), backends };
}

/** The package and the machine in one line. */
export function systemLine(system: System): string {
  return `Lanewise ${system.version} on ${machineLine(system.machine)}`;
}

/** Whether a back end runs, in words. */
export function stateOf({ available, reason, cure }: BackendState): string {
  return available ? 'Runs here.' : `Does not run here. ${reason} ${cure}`;
}
