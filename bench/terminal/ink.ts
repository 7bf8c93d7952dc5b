// The same list on Ink, with memoized rows, incremental output and no limit on frames.
import { Box, render, Text, useInput } from 'ink';
import { createElement as h, memo, useState } from 'react';
import { ROWS, signOf } from './list.ts';

const Row = memo(({ row, isChosen }: { row: number; isChosen: boolean }) =>
  h(
    Box,
    { columnGap: 1 },
    h(Text, { color: 'green' }, isChosen ? '>' : '-'),
    h(Text, { bold: isChosen }, `Row ${row}`),
  ),
);

function List() {
  const [chosen, choose] = useState(0);
  useInput(() => choose((last) => last + 1));
  return h(
    Box,
    { flexDirection: 'column' },
    ROWS.map((row) => h(Row, { key: row, row, isChosen: row === chosen })),
    h(Text, null, signOf(chosen)),
  );
}

render(h(List), { incrementalRendering: true, maxFps: 1000 });
