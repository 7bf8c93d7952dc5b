// The text of `console.table`.
// https://console.spec.whatwg.org/#table
import { describeInline } from './describe.ts';

const MAX_ROWS = 1000;
const INDEX = '(index)';
/** Heads the column of rows that are no objects. */
const VALUES = 'Values';

const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;

function rowsOf(data: object): [unknown, unknown][] {
  if (data instanceof Map) return [...data];
  return data instanceof Set ? [...[...data].entries()] : Object.entries(data);
}

/** Undefined for what has no rows, which is then logged as usual. */
export function tabulate(data: unknown, properties?: Iterable<string>): string | undefined {
  const all = isObject(data) ? rowsOf(data) : [];
  if (all.length === 0) return undefined;
  const rows = all.slice(0, MAX_ROWS);
  const found = rows.flatMap(([, row]) => (isObject(row) ? Object.keys(row) : []));
  const keys = [...new Set(properties ? Array.from(properties, String) : found)];
  const hasValues = rows.some(([, row]) => !isObject(row));
  const head = [INDEX, ...keys, ...(hasValues ? [VALUES] : [])];
  const body = rows.map(([index, row]) => [
    typeof index === 'string' ? index : describeInline(index),
    ...keys.map((key) =>
      isObject(row) && key in row ? describeInline(Reflect.get(row, key)) : '',
    ),
    ...(hasValues ? [isObject(row) ? '' : describeInline(row)] : []),
  ]);

  const length = (cell: string) => [...cell].length;
  const widths = head.map((name, at) =>
    Math.max(length(name), ...body.map((row) => length(row[at]!))),
  );
  const line = (cells: string[]) =>
    `│ ${cells.map((cell, at) => cell + ' '.repeat(widths[at]! - length(cell))).join(' │ ')} │`;
  const rule = (left: string, middle: string, right: string) =>
    left + widths.map((width) => '─'.repeat(width + 2)).join(middle) + right;
  const lines = [
    rule('┌', '┬', '┐'),
    line(head),
    rule('├', '┼', '┤'),
    ...body.map(line),
    rule('└', '┴', '┘'),
  ];
  if (all.length > rows.length) lines.push(`… ${all.length - rows.length} more`);
  return lines.join('\n');
}
