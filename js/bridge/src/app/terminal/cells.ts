// The viewport, counted in a terminal's cells.
import { resize } from '../lifecycle.ts';
import { viewport } from '../../view/viewport.ts';

/** The CSS pixels that a cell stands for. */
export const CELL = { width: 8, height: 16 };
const MOST_PIXELS = 16_384;

export function resizeInCells(columns: number, rows: number): void {
  const pixels = (count: number, cell: number) =>
    Math.min(Math.max(1, Math.floor(count) || 1) * cell, MOST_PIXELS);
  resize({ ...viewport, width: pixels(columns, CELL.width), height: pixels(rows, CELL.height) });
}
