// Whatever is loaded needs its methods, and importing them installs them.
import '../functions/methods.generated.ts';

export { load } from './load.ts';
export { save, toBytes } from './save.ts';
export type * from './types.ts';
export { formatUblas, parseUblas } from './ublas/strings.ts';
