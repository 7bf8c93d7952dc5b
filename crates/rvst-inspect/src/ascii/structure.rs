//! The scene's boxes, drawn with line characters.

use super::Filter;
use super::grid::Grid;
use crate::snapshot::{Index, SceneSnapshot};

/// The boxes and their text on a grid of this size.
pub fn structure(scene: &SceneSnapshot, columns: usize, rows: usize) -> String {
    filtered_structure(scene, columns, rows, &Filter::default()).finish()
}

pub(crate) fn filtered_structure(
    scene: &SceneSnapshot,
    columns: usize,
    rows: usize,
    filter: &Filter,
) -> Grid {
    let (mut grid, kept) =
        (Grid::new(scene, columns, rows), filter.kept(scene, &Index::new(scene)));
    let mut boxes: Vec<_> = scene
        .nodes
        .iter()
        .filter(|node| !node.is_text() && node.hidden_by.is_empty() && kept.contains(&node.id))
        .collect();
    boxes.sort_by_key(|node| node.paint_order);
    for shown in boxes.into_iter().filter_map(|node| node.shown) {
        let (columns, rows) = grid.cells(shown);
        if columns.len() < 2 || rows.len() < 2 {
            continue;
        }
        let (left, right, top, bottom) = (columns.start, columns.end - 1, rows.start, rows.end - 1);
        columns
            .flat_map(|column| [(column, top), (column, bottom)])
            .for_each(|(column, row)| grid.set(column, row, "─"));
        rows.flat_map(|row| [(left, row), (right, row)])
            .for_each(|(column, row)| grid.set(column, row, "│"));
        for (column, row, corner) in
            [(left, top, "┌"), (right, top, "┐"), (left, bottom, "└"), (right, bottom, "┘")]
        {
            grid.set(column, row, corner);
        }
    }
    grid.label(scene, &kept);
    grid
}
