//! Figures on how the scene uses the viewport.

use std::fmt::Write as _;

use rustc_hash::FxHashMap;
use rvst_style::values::{Display, FlexDirection};
use serde_json::json;

use super::{AnalysisInput, Finding, Severity};
use crate::snapshot::{Layout, SceneSnapshot};

const COLUMNS: usize = 64;
const ROWS: usize = 24;
const SHADES: [char; 8] = [' ', '.', ':', '-', '=', '+', '#', '@'];

/// How many of the rectangles cover the middle of each cell.
fn coverage(scene: &SceneSnapshot, rects: impl Iterator<Item = Layout>) -> Vec<u32> {
    let mut counts = vec![0; COLUMNS * ROWS];
    for rect in rects {
        let cells = |from: f64, size: f64, whole: f64, count: usize| {
            let cell = |at: f64| ((at / whole * count as f64).round() as usize).min(count);
            cell(from).min(count - 1)..cell(from + size).max(cell(from).min(count - 1) + 1)
        };
        for row in cells(rect.y, rect.h, scene.viewport_h, ROWS) {
            cells(rect.x, rect.w, scene.viewport_w, COLUMNS)
                .for_each(|column| counts[row * COLUMNS + column] += 1);
        }
    }
    counts
}

fn node_density(scene: &SceneSnapshot) -> Vec<u32> {
    coverage(
        scene,
        scene.nodes.iter().filter(|node| node.hidden_by.is_empty()).filter_map(|node| node.shown),
    )
}

pub(super) fn summary(subject: &AnalysisInput<'_, '_>) -> Vec<Finding> {
    let (view, scene) = (subject.builder.view, &subject.scene.snapshot);
    let mut depths = FxHashMap::<u32, u32>::default();
    for node in &scene.nodes {
        depths.insert(node.id, node.parent.map_or(1, |parent| depths[&parent] + 1));
    }
    let depth = depths.values().copied().max().unwrap_or(0);
    let percent =
        |counts: Vec<u32>| counts.iter().filter(|&&count| count > 0).count() * 100 / counts.len();
    let content = subject
        .scene
        .pairs()
        .filter(|(source, node)| node.hidden_by.is_empty() && view.is_content(*source));
    let (used, white) = (
        percent(node_density(scene)),
        100 - percent(coverage(scene, content.filter_map(|(_, node)| node.shown))),
    );
    let flexes =
        subject.scene.sources.iter().filter_map(|&source| view.engine.styles.style(source));
    let flexes: Vec<_> = flexes
        .filter(|style| matches!(style.boxes.display, Display::Flex | Display::InlineFlex))
        .collect();
    let rows = flexes
        .iter()
        .filter(|style| {
            matches!(style.flex.flex_direction, FlexDirection::Row | FlexDirection::RowReverse)
        })
        .count();
    let (count, columns) = (scene.node_count, flexes.len() - rows);
    let info = |kind, message, details| {
        Finding::new(Severity::Info, "layout", kind, message).with(details)
    };
    vec![
        info(
            "size",
            format!("{count} nodes, nested {depth} deep"),
            json!({ "node_count": count, "depth": depth }),
        ),
        info(
            "viewport_use",
            format!("boxes cover {used}% of the viewport"),
            json!({ "percent": used }),
        ),
        info(
            "white_space",
            format!("white space, with no text, picture or field, takes {white}%"),
            json!({ "percent": white }),
        ),
        info(
            "flex",
            format!("flex containers: {rows} in a row, {columns} in a column"),
            json!({ "rows": rows, "columns": columns }),
        ),
    ]
}

pub(super) fn density(scene: &SceneSnapshot) -> Vec<Finding> {
    let counts = node_density(scene);
    let (at, most) = counts
        .iter()
        .copied()
        .enumerate()
        .rev()
        .max_by_key(|&(_, count)| count)
        .unwrap_or_default();
    let x = (((at % COLUMNS) as f64 + 0.5) / COLUMNS as f64 * scene.viewport_w).round();
    let y = (((at / COLUMNS) as f64 + 0.5) / ROWS as f64 * scene.viewport_h).round();
    let message = format!("the densest spot is at {x},{y}, under {most} nodes");
    vec![
        Finding::new(Severity::Info, "heatmap", "density", message)
            .with(json!({ "x": x, "y": y, "nodes": most })),
    ]
}

pub(super) fn heatmap(scene: &SceneSnapshot, color: bool) -> String {
    let counts = node_density(scene);
    let most = counts.iter().copied().max().unwrap_or(0).max(1);
    let mut map = String::new();
    for row in counts.chunks(COLUMNS) {
        map += "  ";
        for &count in row {
            let heat = count * 255 / most;
            match color {
                true => drop(write!(
                    map,
                    "\x1b[48;2;{heat};{};{}m ",
                    heat * heat / 400,
                    (255 - heat) / 2
                )),
                false => {
                    map.push(SHADES[(count as usize * (SHADES.len() - 1)).div_ceil(most as usize)])
                }
            }
        }
        map += if color { "\x1b[0m\n" } else { "\n" };
    }
    map
}
