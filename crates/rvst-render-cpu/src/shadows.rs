//! The pixels of box shadows, kept so that Vello's costly formula runs once for each kind.
//!
//! A shadow is the same all along a straight side. So one with its sides cut short has every pixel
//! that a larger one needs: each quarter of it is a corner, whose last row and column go on from there.

use std::sync::Arc;

use peniko::kurbo::{Rect, Shape as _, Vec2};
use rustc_hash::FxHashMap;
use rvst_display_list::Shadow;
use vello_cpu::{Pixmap, RenderContext, Resources};

const MAX_PIXELS: usize = 1 << 20;
/// What an entry counts for besides its pixels.
const ENTRY_PIXELS: usize = 256;
/// How many of Vello's deviations from an edge a shadow has settled, to within half a level.
const REACH: f64 = 3.0;

/// A picture, and the area to fill with it by repeating its edges.
pub(crate) struct Quarter {
    pub pixmap: Arc<Pixmap>,
    pub origin: Vec2,
    pub area: Rect,
}

/// One axis of a shadow whose sides have been cut short.
struct Span {
    /// Where its picture begins on the surface.
    origin: f64,
    /// The caster's edges in that picture.
    edges: [f64; 2],
    /// Where the picture is divided, and where it ends.
    stops: [f64; 2],
    /// How many pixels are left out at the division.
    cut: f64,
}

impl Span {
    fn new(start: f64, end: f64, shadow: &Shadow) -> Self {
        let sigma = f64::from(shadow.sigma);
        let margin = (sigma * REACH).ceil() + 1.0;
        let corner = f64::from(shadow.radius).hypot(2.0 * sigma) + margin;
        let (origin, cut) = (start.floor() - margin, (end - start - 2.0 * corner).floor().max(0.0));
        let edges = [start - origin, end - origin - cut];
        let length = edges[1].ceil() + margin;
        Self { origin, edges, stops: [(length / 2.0).floor(), length], cut }
    }

    /// Where a half's picture begins on the surface, and what it covers of `min..max` there.
    fn worker(&self, is_second: bool, min: f64, max: f64) -> (f64, [f64; 2]) {
        let division = self.origin + self.stops[0];
        match is_second {
            false => (self.origin, [min, division.min(max)]),
            true => (division + self.cut, [division.max(min), max]),
        }
    }
}

#[derive(Default)]
pub(crate) struct Shadows {
    known: FxHashMap<[u32; 8], [Arc<Pixmap>; 4]>,
    pixels: usize,
    pub made: u64,
}

impl Shadows {
    /// The pictures that cover the region of a shadow which has been moved, but not scaled or
    /// turned, in the surface's coordinates. None for one that is too large to keep.
    pub fn quarters(&mut self, shadow: &Shadow, by: Vec2) -> Option<[Quarter; 4]> {
        let rect = shadow.rect.abs() + by;
        let [across, down] =
            [Span::new(rect.x0, rect.x1, shadow), Span::new(rect.y0, rect.y1, shadow)];
        let pixels = across.stops[1] * down.stops[1];
        (1.0..=(MAX_PIXELS / 4) as f64).contains(&pixels).then_some(())?;
        let ([x0, x1], [y0, y1]) = (across.edges, down.edges);
        let bits = |length: f64| (length as f32).to_bits();
        let key = [
            bits(x0),
            bits(y0),
            bits(x1),
            bits(y1),
            shadow.radius.to_bits(),
            shadow.sigma.to_bits(),
            shadow.color.to_rgba8().to_u32(),
            shadow.inverted.into(),
        ];
        if self.pixels > MAX_PIXELS {
            *self = Self { made: self.made, ..Self::default() };
        }
        let pixmaps = self.known.entry(key).or_insert_with(|| {
            self.pixels += pixels as usize + ENTRY_PIXELS;
            self.made += 1;
            draw_quarters(shadow, &across, &down)
        });
        let region = (shadow.region.bounds() + by).expand();
        Some(std::array::from_fn(|index| {
            let (x, [x0, x1]) = across.worker(index % 2 == 1, region.x0, region.x1);
            let (y, [y0, y1]) = down.worker(index >= 2, region.y0, region.y1);
            let area = Rect::new(x0, y0, x1.max(x0), y1.max(y0));
            Quarter { pixmap: pixmaps[index].clone(), origin: Vec2::new(x, y), area }
        }))
    }
}

fn draw_quarters(shadow: &Shadow, across: &Span, down: &Span) -> [Arc<Pixmap>; 4] {
    let caster = Rect::new(across.edges[0], down.edges[0], across.edges[1], down.edges[1]);
    let range = |span: &Span, is_second| if is_second { span.stops } else { [0.0, span.stops[0]] };
    std::array::from_fn(|index| {
        let ([x0, x1], [y0, y1]) = (range(across, index % 2 == 1), range(down, index >= 2));
        let (width, height) = ((x1 - x0) as u16, (y1 - y0) as u16);
        let mut scene = RenderContext::new(width, height);
        // As in the key, so that the pixels do not depend on which shadow came first.
        scene.set_paint(peniko::Color::from(shadow.color.to_rgba8()));
        scene.fill_blurred_rounded_rect_in(
            &Rect::new(0.0, 0.0, x1 - x0, y1 - y0).to_path(1.0),
            &(caster - Vec2::new(x0, y0)),
            shadow.radius,
            shadow.sigma,
            shadow.inverted,
        );
        scene.flush();
        let mut pixmap = Pixmap::new(width, height);
        scene.render(&mut pixmap, &mut Resources::new());
        pixmap.set_may_have_transparency(true);
        Arc::new(pixmap)
    })
}
