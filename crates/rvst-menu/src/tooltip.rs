//! The text of a `title` attribute, by the mouse.

use rvst_core::{Point, Rect};

use crate::labels::Labels;
use crate::panel::place;

pub(crate) const LINE: f32 = 18.0;
pub(crate) const PADDING: Point = Point { x: 8.0, y: 4.0 };
const MAX_WIDTH: f32 = 480.0;
/// As many as Chromium shows.
const MAX_CHARACTERS: usize = 1024;
/// Clears the mouse's arrow.
const BELOW_MOUSE: f32 = 20.0;

pub(crate) struct Tooltip {
    pub lines: Vec<String>,
    pub rect: Rect,
}

impl Tooltip {
    pub(crate) fn new(text: &str, mouse: Point, bounds: Rect, labels: &mut Labels) -> Self {
        let room = MAX_WIDTH.min(bounds.width) - 2.0 * PADDING.x;
        let text: String = text.chars().take(MAX_CHARACTERS).collect();
        let mut lines: Vec<_> = text.lines().flat_map(|line| wrap(line, room, labels)).collect();
        lines.truncate((((bounds.height - 2.0 * PADDING.y) / LINE) as usize).max(1));
        let widest = lines.iter().map(|line| labels.width(line)).fold(0.0, f32::max);
        let width = widest.ceil() + 2.0 * PADDING.x;
        let height = lines.len() as f32 * LINE + 2.0 * PADDING.y;
        let x = place(width, mouse.x, None, (bounds.x, bounds.right()));
        let down = (bounds.y, bounds.bottom());
        let y = place(height, mouse.y + BELOW_MOUSE, Some(mouse.y - PADDING.y), down);
        Self { lines, rect: Rect { x, y, width, height } }
    }
}

/// Breaks at spaces, and anywhere in what has none, such as a path or Chinese.
fn wrap(text: &str, room: f32, labels: &mut Labels) -> Vec<String> {
    let text = text.replace(char::is_control, " ");
    let (mut lines, mut rest) = (Vec::new(), text.trim_end());
    while labels.width(rest) > room {
        let ends: Vec<_> = rest.char_indices().skip(1).map(|(at, _)| at).collect();
        let fitting = ends.partition_point(|&end| labels.width(&rest[..end]) <= room);
        let Some(&end) = ends.get(fitting.saturating_sub(1)) else { break };
        let end = rest[..end].rfind(' ').filter(|&space| space > 0).unwrap_or(end);
        lines.push(rest[..end].to_owned());
        rest = rest[end..].trim_start();
    }
    lines.push(rest.to_owned());
    lines
}
