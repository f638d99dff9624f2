// What `lanewise bench` shares with the repository's bench/, which imports the built copy as '#harness'.
import '../../functions/methods.generated.ts';

export * from './agreement.ts';
export * from './dense-products.ts';
export * as formulas from './formulas.ts';
export * from './machine.ts';
export * from './measure.ts';
export * from './operands.ts';
export * from './peer.ts';
export { serve } from './serve.ts';
export * from './sparse.ts';
export * from './systems.ts';
export * from './table.ts';
export * from './task.ts';
export * from './terminal.ts';
