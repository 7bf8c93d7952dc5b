//! Reads a batch of drawings, which script writes as numbers since a frame may hold thousands.
//!
//! Each is its kind, a colour's four channels, the alpha, the line width, the matrix, and a count of
//! the numbers that follow. `surface.ts` in the bridge writes them.

use peniko::kurbo::{Affine, Point, Rect};
use rvst_protocol::services::canvas::Described;

use super::path::Path;

pub(super) struct Drawing<'a> {
    pub action: Action<'a>,
    /// None for the gradient or pattern that was described last.
    pub color: Option<[u8; 4]>,
    pub alpha: f32,
    pub line_width: f64,
    pub transform: Affine,
}

/// Paths are in the canvas's own pixels, and rectangles are still to be transformed.
pub(super) enum Action<'a> {
    Described(Described),
    Fill(Path<'a>),
    Stroke(Path<'a>),
    FillRect(Rect),
    Clear(Rect),
    Clip(Path<'a>),
    /// Keeps only this many clips.
    Unclip(usize),
    /// A handle, where all of it would go, and the part of that to draw.
    Image(u32, Rect, Rect),
    /// Where it goes, how wide it may be, and whether it is stroked.
    Text(Point, f64, bool),
    /// Clears everything, whatever the clips.
    Erase,
}

pub(super) fn numbers(bytes: &[u8]) -> Vec<f64> {
    bytes.as_chunks().0.iter().map(|&number| f64::from_ne_bytes(number)).collect()
}

/// Ends at the first drawing that is not whole.
pub(super) fn drawings(
    mut numbers: &[f64],
    described: Vec<Described>,
) -> impl Iterator<Item = Drawing<'_>> {
    let mut described = described.into_iter();
    std::iter::from_fn(move || {
        let (&[kind, red, green, blue, opacity, alpha, line_width, ref matrix @ .., count], rest) =
            numbers.split_first_chunk::<14>()?;
        let (own, rest) = rest.split_at_checked(count as usize)?;
        numbers = rest;
        let action = match kind as u8 {
            0 => Action::Described(described.next()?),
            1 | 2 => Action::Fill(Path { steps: own, evenodd: kind == 2.0 }),
            3 => Action::Stroke(Path { steps: own, evenodd: false }),
            4 => Action::FillRect(rect(*own.first_chunk()?)),
            5 => Action::Clear(rect(*own.first_chunk()?)),
            6 | 7 => Action::Clip(Path { steps: own, evenodd: kind == 7.0 }),
            8 => Action::Unclip(*own.first()? as usize),
            9 => {
                let (&handle, boxes) = own.split_first()?;
                Action::Image(
                    handle as u32,
                    rect(*boxes.first_chunk()?),
                    rect(*boxes.last_chunk()?),
                )
            }
            10 => Action::Erase,
            11 | 12 => {
                let &[x, y, most] = own.first_chunk()?;
                Action::Text(Point::new(x, y), most, kind == 12.0)
            }
            _ => return None,
        };
        let color = (red >= 0.0).then(|| [red, green, blue, opacity].map(|channel| channel as u8));
        let transform = Affine::new(*matrix);
        Some(Drawing { action, color, alpha: alpha as f32, line_width, transform })
    })
}

fn rect([x, y, width, height]: [f64; 4]) -> Rect {
    Rect::from_origin_size((x, y), (width, height)).abs()
}
