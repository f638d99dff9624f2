import type { Operation } from '../../lib/graph/operation.ts';
import { OPERATIONS } from '../../lib/graph/operations.ts';

/** The table of operations, as pairs of name and record. */
export const RECORDS: readonly (readonly [name: string, record: Operation])[] = Object.entries(OPERATIONS);
