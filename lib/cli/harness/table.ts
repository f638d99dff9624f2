/** A number to three significant digits. */
export function figure(value: number): string {
  return value.toLocaleString('en-US', { minimumSignificantDigits: 3, maximumSignificantDigits: 3 });
}

/** The lines of a Markdown table, padded to read well in a terminal. The first row has the headings. */
export function tableLines([headings, ...rows]: readonly (readonly string[])[]): string[] {
  const widths = headings.map((heading, i) =>
    Math.max(3, heading.length, ...rows.map((row) => row[i].length)),
  );
  const rule = widths.map((width, i) => (i === 0 ? '' : ':').padStart(width, '-'));
  return [headings, rule, ...rows].map((cells) => {
    const padded = widths.map((width, i) => (i === 0 ? cells[i].padEnd(width) : cells[i].padStart(width)));
    return `| ${padded.join(' | ')} |`;
  });
}
