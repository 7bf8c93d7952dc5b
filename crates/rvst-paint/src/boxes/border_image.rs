//! `border-image`: a picture cut in nine, laid around a box.

use peniko::kurbo::{Affine, Insets, Rect, Size};
use rvst_style::ComputedStyle;
use rvst_style::values::{AutoOr, BorderRepeat, LengthOrNumber, Share};

use super::frame::Frame;
use crate::painter::Painter;
use rvst_display_list::Shape;

/// More tiles than this along one edge, or in the middle, are drawn as if stretched.
const MAX_TILES: usize = 1024;

/// One of the three stretches along an axis.
#[derive(Clone, Copy)]
struct Band {
    /// Its start and length in the picture, and around the box.
    source: (f64, f64),
    target: (f64, f64),
}

impl Band {
    fn three(
        source: f64,
        slices: [f64; 2],
        start: f64,
        length: f64,
        widths: [f64; 2],
    ) -> [Self; 3] {
        let split = |start: f64, all: f64, [first, last]: [f64; 2]| {
            [(start, first), (start + first, all - first - last), (start + all - last, last)]
        };
        let (sources, targets) = (split(0.0, source, slices), split(start, length, widths));
        std::array::from_fn(|at| Self { source: sources[at], target: targets[at] })
    }

    fn is_empty(self) -> bool {
        !(self.source.1 > 0.0 && self.target.1 > 0.0)
    }

    fn zoom(self) -> Option<f64> {
        (!self.is_empty()).then(|| self.target.1 / self.source.1)
    }

    /// The start and length of each tile, where one would be enlarged by `zoom`.
    fn tiles(self, repeat: BorderRepeat, zoom: f64) -> Vec<(f64, f64)> {
        let ((start, room), size) = (self.target, self.source.1 * zoom);
        let (count, size, gap) = match repeat {
            _ if room / size > MAX_TILES as f64 => return vec![self.target],
            BorderRepeat::Stretch => return vec![self.target],
            BorderRepeat::Repeat => (((room / size - 1.0) / 2.0).ceil() * 2.0 + 1.0, size, 0.0),
            BorderRepeat::Round => {
                let count = (room / size).round().max(1.0);
                (count, room / count, 0.0)
            }
            BorderRepeat::Space => {
                let count = (room / size).floor();
                (count, size, (room - count * size) / (count + 1.0))
            }
        };
        let first = start + (room - count * (size + gap) + gap) / 2.0;
        (0..count as usize).map(|index| (first + index as f64 * (size + gap), size)).collect()
    }
}

impl Painter<'_> {
    /// Returns whether there is such a picture, which takes the place of the border's lines.
    pub(crate) fn border_image(&mut self, style: &ComputedStyle, frame: &Frame) -> bool {
        let (own, scale) = (&style.border_image, frame.place.scale);
        let Some((mut tile, natural)) = self.tile_of(style, &own.border_image_source, scale) else {
            return false;
        };
        let border = frame.border.to_array();
        let [top, right, bottom, left] =
            std::array::from_fn(|side| match own.border_image_outset[side] {
                LengthOrNumber::Length(length) => frame.place.length(length),
                LengthOrNumber::Number(times) => f64::from(times) * border[side],
            });
        let area = (frame.border_box.rect + Insets::new(left, top, right, bottom)).round();
        let size = natural.sized(None, None, area.size() / scale);
        let along =
            |size: Size, side: usize| if side.is_multiple_of(2) { size.height } else { size.width };
        let slices: [f64; 4] = std::array::from_fn(|side| {
            let whole = along(size, side);
            whole.min(match &own.border_image_slice.sides[side] {
                Share::Number(pixels) => f64::from(*pixels),
                Share::Length(part) => f64::from(part.resolve(whole as f32)),
            })
        });
        let widths: [f64; 4] = std::array::from_fn(|side| match &own.border_image_width[side] {
            AutoOr::Value(Share::Number(times)) => f64::from(*times) * border[side],
            AutoOr::Value(Share::Length(length)) => {
                frame.place.length(length.resolve((along(area.size(), side) / scale) as f32))
            }
            AutoOr::Auto if natural.width.is_some() => slices[side] * scale,
            AutoOr::Auto => border[side],
        });
        let room = |side: usize| along(area.size(), side) / (widths[side] + widths[side + 2]);
        let widths = widths.map(|width| (width * room(0).min(room(1)).min(1.0)).round());
        let across = Band::three(
            size.width,
            [slices[3], slices[1]],
            area.x0,
            area.width(),
            [widths[3], widths[1]],
        );
        let down = Band::three(
            size.height,
            [slices[0], slices[2]],
            area.y0,
            area.height(),
            [widths[0], widths[2]],
        );

        let picture = Rect::from_origin_size((0.0, 0.0), size * scale).round();
        let grain = (picture.width() / size.width, picture.height() / size.height);
        let usual = tile.sampling;
        for (column, row) in (0..9).map(|cell| (cell % 3, cell / 3)) {
            let (x, y) = (across[column], down[row]);
            if x.is_empty()
                || y.is_empty()
                || ((column, row) == (1, 1) && !own.border_image_slice.fill)
            {
                continue;
            }
            // A slice of one pixel would otherwise fade into its neighbours.
            let is_thin = x.source.1.min(y.source.1) <= 1.0;
            tile.sampling = if is_thin { crate::images::Sampling::Nearest } else { usual };
            // An edge keeps its shape, and the middle follows the edges.
            let zoom = |bands: [Band; 3], at: usize| match at {
                1 => bands[0].zoom().or(bands[2].zoom()).unwrap_or(scale),
                _ => bands[at].zoom().unwrap_or(scale),
            };
            let mode = |at, repeat| if at == 1 { repeat } else { BorderRepeat::Stretch };
            let mut lefts = x.tiles(mode(column, own.border_image_repeat.x), zoom(down, row));
            let mut tops = y.tiles(mode(row, own.border_image_repeat.y), zoom(across, column));
            if lefts.len() * tops.len() > MAX_TILES {
                (lefts, tops) = (vec![x.target], vec![y.target]);
            }
            let cell = Rect::from_origin_size((x.target.0, y.target.0), (x.target.1, y.target.1));
            for (&(left, width), &(top, height)) in
                lefts.iter().flat_map(|x| tops.iter().map(move |y| (x, y)))
            {
                let shown = Rect::from_origin_size((left, top), (width, height));
                let place = Affine::translate((left, top))
                    * Affine::scale_non_uniform(width / x.source.1, height / y.source.1)
                    * Affine::translate((-x.source.0, -y.source.0))
                    * Affine::scale_non_uniform(1.0 / grain.0, 1.0 / grain.1);
                if place.is_finite() {
                    self.list
                        .push_clip(frame.transform, Shape::Rect(shown.round().intersect(cell)));
                    self.tile(&tile, frame.transform * place, picture);
                    self.list.pop();
                }
            }
        }
        true
    }
}
