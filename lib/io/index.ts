// Whatever is loaded needs its methods, and importing them installs them.
import '../functions/methods.generated.ts';

export type * from './core/types.ts';
export { load } from './load.ts';
export { save, toBytes } from './save.ts';
export { formatUblas, parseUblas } from './strings.ts';
