//! Finds where a glyph crosses a horizontal band, so that an underline can leave room for it.

use peniko::kurbo::{self, BezPath, PathEl, Point};
use skrifa::instance::{LocationRef, NormalizedCoord, Size};
use skrifa::outline::{DrawSettings, OutlinePen};
use skrifa::{GlyphId, MetadataProvider};

use crate::Face;

/// Marks that a line may run through, since a gap for them would read as a space.
const CROSSED: [char; 3] = ['/', '\\', '_'];

struct Pen(BezPath);

fn at(x: f32, y: f32) -> Point {
    Point::new(x.into(), (-y).into())
}

impl OutlinePen for Pen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.0.move_to(at(x, y));
    }
    fn line_to(&mut self, x: f32, y: f32) {
        self.0.line_to(at(x, y));
    }
    fn quad_to(&mut self, cx: f32, cy: f32, x: f32, y: f32) {
        self.0.quad_to(at(cx, cy), at(x, y));
    }
    fn curve_to(&mut self, ax: f32, ay: f32, bx: f32, by: f32, x: f32, y: f32) {
        self.0.curve_to(at(ax, ay), at(bx, by), at(x, y));
    }
    fn close(&mut self) {
        self.0.close_path();
    }
}

impl Face {
    /// From where to where a glyph lies between two heights, which count down from its baseline.
    pub fn intercept(&self, glyph: u32, top: f32, bottom: f32) -> Option<(f32, f32)> {
        let key = (glyph, top.to_bits(), bottom.to_bits());
        let find = || self.find_intercept(GlyphId::new(glyph), top.into(), bottom.into());
        let mut known = self.intercepts.borrow_mut();
        // An animated offset makes a new band in each frame.
        if known.len() > 4096 {
            known.clear();
        }
        *known.entry(key).or_insert_with(find)
    }

    fn find_intercept(&self, glyph: GlyphId, top: f64, bottom: f64) -> Option<(f32, f32)> {
        let font = self.source.font_ref()?;
        CROSSED.iter().all(|&mark| font.charmap().map(mark) != Some(glyph)).then_some(())?;
        let coords: Vec<_> = self.coords.iter().map(|&it| NormalizedCoord::from_bits(it)).collect();
        let settings = DrawSettings::unhinted(Size::new(self.size), LocationRef::new(&coords));
        let mut pen = Pen(BezPath::new());
        font.outline_glyphs().get(glyph)?.draw(settings, &mut pen).ok()?;
        let lean = f64::from(self.skew).to_radians().tan();
        let (mut least, mut most) = (f64::MAX, f64::MIN);
        let (mut first, mut last) = (Point::ZERO, Point::ZERO);
        kurbo::flatten(pen.0, 0.1, |element| {
            let to = match element {
                PathEl::MoveTo(point) => return (first, last) = (point, point),
                PathEl::LineTo(point) => point,
                _ => first,
            };
            let from = std::mem::replace(&mut last, to);
            if from.y.max(to.y) < top || from.y.min(to.y) > bottom {
                return;
            }
            for end in [from, to] {
                let y = end.y.max(top).min(bottom);
                let slide = if y == end.y { 0.0 } else { (to.x - from.x) / (to.y - from.y) };
                let x = end.x + (y - end.y) * slide - y * lean;
                (least, most) = (least.min(x), most.max(x));
            }
        });
        (least <= most).then_some((least as f32, most as f32))
    }
}
