import { requireChoice, requireCount, requireFlag } from '../../core/arguments.ts';
import type { DType } from '../../core/dtype.ts';
import { unexpected } from '../../core/errors.ts';
import type { TableOptions } from '../core/types.ts';

/** The names of the {@link TableOptions}. */
export const TABLE_KEYS = ['delimiter', 'decimal', 'header', 'columns', 'skipRows'] as const;

/** The checked options for a table, and what `load` is to make of it. */
export interface TableRequest extends TableOptions {
  readonly isRecord: boolean;
  readonly members?: ReadonlyMap<string, { readonly dtype: DType | undefined }> | undefined;
}

/** Whether `text` can separate cells: one ASCII character that is no part of a number, a quote or a comment. */
export function isDelimiter(text: unknown): text is string {
  return typeof text === 'string' && /^(?![a-z\d"#.+-])[\t -~]$/i.test(text);
}

/** Checks the values of {@link TableOptions}. */
export function requireTableOptions(caller: string, options: TableOptions): TableOptions {
  const { delimiter, decimal, header, columns, skipRows } = options;
  if (delimiter !== undefined && !isDelimiter(delimiter))
    throw unexpected('ARGUMENT', caller, "one character such as ',', '\\t' or ' ' for delimiter", delimiter);
  if (decimal !== undefined) requireChoice(caller, 'decimal', decimal, ['.', ',']);
  if (header !== undefined) requireFlag(caller, 'header', header);
  if (skipRows !== undefined) requireCount(caller, 'skipRows', skipRows);
  if (columns === undefined) return { delimiter, decimal, header, skipRows };
  if (!Array.isArray(columns) || columns.length === 0)
    throw unexpected('ARGUMENT', caller, 'a list of one or more headings or indices for columns', columns);
  for (const column of columns)
    if (typeof column !== 'string') requireCount(caller, 'an index in columns', column);
  return { delimiter, decimal, header, skipRows, columns: [...columns] };
}
