//! The views that are made from the real pixels.

use std::fmt::Write as _;

use rvst_display_list::DisplayList;
use rvst_render_cpu::{Pixmap, screenshot};

use super::grid::{COLUMNS, Grid, ROWS};
use super::{Filter, filtered_structure, printable};
use crate::capture::{Detail, SceneBuilder};
use crate::contrast::{ContrastSampler, luminance};
use crate::snapshot::{Index, SceneSnapshot};

const RAMP: &[u8] = b" .:-=+*#%@";
/// Below this, text cannot be told from what is behind it.
const UNSEEN: f64 = 1.1;

/// The mean colour of one of `COLUMNS` by `rows` cells.
fn mean(pixmap: &Pixmap, column: usize, row: usize, rows: usize) -> [u8; 3] {
    let span = |at: usize, count: usize, whole: u16| {
        let start = at * usize::from(whole) / count;
        start as u16..((at + 1) * usize::from(whole) / count).max(start + 1) as u16
    };
    let (mut sum, mut count) = ([0u32; 3], 0);
    for y in span(row, rows, pixmap.height()) {
        for pixel in span(column, COLUMNS, pixmap.width()).map(|x| pixmap.sample(x, y)) {
            sum = [
                sum[0] + u32::from(pixel.r),
                sum[1] + u32::from(pixel.g),
                sum[2] + u32::from(pixel.b),
            ];
            count += 1;
        }
    }
    sum.map(|channel| (channel / count) as u8)
}

/// Shades each cell by how far it is from the commonest brightness, so that any theme reads alike.
fn shaded(scene: &SceneSnapshot, pixmap: &Pixmap) -> Grid {
    let cells = (0..ROWS * COLUMNS).map(|at| {
        (luminance(mean(pixmap, at % COLUMNS, at / COLUMNS, ROWS)).powf(1.0 / 2.2) * 255.0) as u8
    });
    let (cells, mut tally) = (cells.collect::<Vec<_>>(), [0u32; 256]);
    cells.iter().for_each(|&level| tally[usize::from(level)] += 1);
    let ground = (0..=255u8).max_by_key(|&level| tally[usize::from(level)]).unwrap_or(0);
    let furthest = cells.iter().map(|level| level.abs_diff(ground)).max().unwrap_or(0).max(1);
    let mut grid = Grid::new(scene, COLUMNS, ROWS);
    for (at, level) in cells.into_iter().enumerate() {
        let shade =
            (usize::from(level.abs_diff(ground)) * (RAMP.len() - 1)).div_ceil(furthest.into());
        grid.set(at % COLUMNS, at / COLUMNS, char::from(RAMP[shade]));
    }
    grid
}

pub(crate) fn render(scene: &SceneSnapshot, list: &DisplayList, color: bool) -> String {
    let pixmap = screenshot(list);
    if !color {
        return shaded(scene, &pixmap).finish();
    }
    let mut text = String::new();
    for row in 0..ROWS {
        for column in 0..COLUMNS {
            let [[r, g, b], [r2, g2, b2]] =
                [0, 1].map(|half| mean(&pixmap, column, row * 2 + half, ROWS * 2));
            let _ = write!(text, "\x1b[38;2;{r};{g};{b};48;2;{r2};{g2};{b2}m▀");
        }
        text += "\x1b[0m\n";
    }
    text
}

pub(crate) fn overlay(scene: &SceneSnapshot, list: &DisplayList, filter: &Filter) -> String {
    let (mut grid, kept) =
        (shaded(scene, &screenshot(list)), filter.kept(scene, &Index::new(scene)));
    grid.label(scene, &kept);
    grid.finish()
}

/// The structure, with `!` over what the tree says is there and the pixels do not show.
pub(crate) fn validate(
    builder: &SceneBuilder<'_>,
    scene: &SceneSnapshot,
    list: &DisplayList,
    filter: &Filter,
) -> String {
    let view = builder.view;
    let mut probes = view.probes();
    probes.retain(|probe| {
        view.hidden_by(probe.node).is_empty() && !view.is_for_readers_only(probe.node)
    });
    let sampler = ContrastSampler::new(list, &probes);
    let blank_text = probes
        .iter()
        .filter(|probe| sampler.read(probe).is_some_and(|reading| reading.ratio < UNSEEN))
        .map(|probe| probe.node);
    let blank_pictures = view
        .engine
        .paint_order()
        .into_iter()
        .filter(|&node| view.tag(node) == "img" && !view.engine.has_picture(node));
    let (mut grid, mut notes) = (filtered_structure(scene, COLUMNS, ROWS, filter), String::new());
    for node in blank_text.chain(blank_pictures).map(|node| builder.node(node, Detail::Outline)) {
        let Some(shown) = node.shown else { continue };
        let (columns, rows) = grid.cells(shown);
        rows.for_each(|row| columns.clone().for_each(|column| grid.set(column, row, "!")));
        let _ =
            writeln!(notes, "! {} ({shown}) does not show in the pixels", printable(&node.label()));
    }
    grid.finish() + if notes.is_empty() { "The tree and the pixels agree.\n" } else { &notes }
}

pub(crate) fn structure(scene: &SceneSnapshot, filter: &Filter) -> String {
    filtered_structure(scene, COLUMNS, ROWS, filter).finish()
}
