// Whatever is loaded needs its methods, and importing them installs them.
import '../functions/methods.generated.ts';

export { load } from './load.ts';
export type { Limits, Loaded, LoadedKinds, LoadOptions, LoadSource, ReadOptions } from './types.ts';
