//! Boxes: block, flex, grid, inline, table, positioned and scrolled.
