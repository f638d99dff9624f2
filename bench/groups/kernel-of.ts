import * as lanewise from 'lanewise';

type Operation = (...operands: lanewise.Traced[]) => lanewise.Traced;

/** Compiles one exported function, alone. */
export function kernelOf(name: keyof typeof lanewise): lanewise.Kernel {
  // biome-ignore lint/performance/noDynamicNamespaceImportAccess: the rows name their operations as data.
  const exported: unknown = lanewise[name];
  // The functions' generic signatures have no common type, though each takes and gives traced operands.
  return lanewise.compile(exported as Operation);
}
