// The format of the locale data, which `scripts/intl` writes.
//
// A file is Brotli-compressed lines, each a name and then cells, with tabs between. The data is in
// sections, such as `numbers`. `und-SECTION` has the line `keys`, which names the section's columns,
// and the root's row, `und`. A language's file has for each locale a line that names its parent, and
// the rows `LOCALE/SECTION`, which hold what differs from that parent.

/** Begins a cell that stands for a number of columns which are as in the parent. */
export const SKIP = '\x01';
/** The cell of a key that the parent has and this locale lacks. */
export const ABSENT = '\x02';
