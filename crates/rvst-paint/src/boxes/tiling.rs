//! Sizes, places and repeats one background or mask image.

use peniko::Extend;
use peniko::kurbo::{Affine, Rect, Size};
use rvst_style::ComputedStyle;
use rvst_style::values::{Image, LayerSize, LengthPercentage, Pair, Repeat};

use super::gradient::gradient_brush;
use crate::images::{Natural, Picture, Purpose, Sampling, bitmap_brush};
use crate::painter::Painter;
use crate::place::{Placement, magnification};
use rvst_display_list::{ListBuilder, PixelRect, Shape};

/// Past this many, tiles are drawn once and repeated as pixels.
const MAX_SEPARATE_TILES: usize = 16;
const MAX_TILE_PIXELS: f64 = 4096.0;

pub(crate) struct Layer<'a> {
    pub image: &'a Image,
    /// What it is sized and placed against.
    pub area: Rect,
    /// What it may cover.
    pub region: Shape,
    pub size: &'a LayerSize,
    pub x: &'a LengthPercentage,
    pub y: &'a LengthPercentage,
    pub repeat: Pair<Repeat>,
}

/// Renderers count in singles, which a picture of an extreme ratio would overflow.
const LONGEST_TILE: f64 = 4e6;

/// The tiles along one axis.
#[derive(Clone, Copy)]
struct Run {
    start: f64,
    size: f64,
    /// From one tile to the next, if there are more.
    step: Option<f64>,
}

impl Run {
    fn new(
        from: f64,
        room: f64,
        size: f64,
        position: &LengthPercentage,
        repeat: Repeat,
        scale: f64,
    ) -> Self {
        let placed = from + f64::from(position.resolve(((room - size) / scale) as f32)) * scale;
        let fitting = (room / size).floor();
        match repeat {
            Repeat::Space if fitting >= 2.0 => {
                Self { start: from, size, step: Some((room - size) / (fitting - 1.0)) }
            }
            Repeat::Space | Repeat::NoRepeat => Self { start: placed.round(), size, step: None },
            Repeat::Repeat | Repeat::Round => Self { start: placed, size, step: Some(size) },
        }
    }

    /// Where the tiles that touch a stretch begin.
    fn starts(self, from: f64, to: f64) -> impl ExactSizeIterator<Item = f64> + Clone {
        let step = self.step.unwrap_or(0.0);
        let first = if step > 0.0 {
            self.start + ((from - self.start + 1e-6) / step).floor() * step
        } else {
            self.start
        };
        let count =
            if step > 0.0 { ((to - first - 1e-6) / step).ceil().min(1e6) as usize } else { 1 };
        (0..count).map(move |index| first + index as f64 * step)
    }

    fn span(self, from: f64, to: f64) -> (f64, f64) {
        if self.step.is_some() { (from, to) } else { (self.start, self.start + self.size) }
    }
}

fn tile_size(layer: &Layer<'_>, natural: Natural, scale: f64) -> Size {
    let room = layer.area.size() / scale;
    let given = |length: &rvst_style::values::LengthAuto, basis: f64| {
        length.value().map(|each| f64::from(each.resolve(basis as f32)))
    };
    let (width, height) = match layer.size {
        LayerSize::Cover => return natural.fitted(room, true) * scale,
        LayerSize::Contain => (None, None),
        LayerSize::Explicit(size) => (given(&size.x, room.width), given(&size.y, room.height)),
    };
    let mut size = if *layer.size == LayerSize::Contain {
        natural.fitted(room, false)
    } else {
        natural.sized(width, height, room)
    };
    let rounding = |repeat, room: f64, size: f64| {
        (repeat == Repeat::Round).then(|| room / (room / size).round().max(1.0) / size)
    };
    let (across, down) = (
        rounding(layer.repeat.x, room.width, size.width),
        rounding(layer.repeat.y, room.height, size.height),
    );
    size.width *= across.or(down.filter(|_| width.is_none())).unwrap_or(1.0);
    size.height *= down.or(across.filter(|_| height.is_none())).unwrap_or(1.0);
    size * scale
}

impl Painter<'_> {
    /// An image that is ready to be drawn, with its own size.
    pub(super) fn tile_of<'a>(
        &mut self,
        style: &'a ComputedStyle,
        image: &'a Image,
        scale: f64,
    ) -> Option<(Tile<'a>, Natural)> {
        let picture = match image {
            Image::Url(url) => self.assets.images.by_url(url),
            _ => None,
        };
        let natural = match (&picture, image) {
            (Some(picture), _) => picture.natural(),
            (None, Image::Gradient(_)) => Natural::default(),
            _ => return None,
        };
        Some((Tile { style, image, picture, scale, sampling: Sampling::of(style) }, natural))
    }

    pub(crate) fn image_layer(
        &mut self,
        style: &ComputedStyle,
        place: &Placement,
        layer: Layer<'_>,
    ) {
        let Some((tile, natural)) = self.tile_of(style, layer.image, place.scale) else { return };
        let size = tile_size(&layer, natural, place.scale);
        let size = Size::new(size.width.min(LONGEST_TILE), size.height.min(LONGEST_TILE));
        let visible = place.transform.inverse().transform_rect_bbox(self.list.visible().to_rect());
        let (area, bounds) = (layer.area, layer.region.bounds().intersect(visible));
        if !(size.width > 1e-3 && size.height > 1e-3 && size.is_finite() && bounds.area() > 0.0) {
            return;
        }
        if matches!(self.assets.images.decoding.purpose, Purpose::Ahead(_)) {
            if tile.picture.as_ref().is_some_and(Picture::is_encoded) {
                self.tile(&tile, place.transform, Rect::from_center_size(bounds.center(), size));
            }
            return;
        }
        let across =
            Run::new(area.x0, area.width(), size.width, layer.x, layer.repeat.x, place.scale);
        let down =
            Run::new(area.y0, area.height(), size.height, layer.y, layer.repeat.y, place.scale);
        let (lefts, tops) =
            (across.starts(bounds.x0, bounds.x1), down.starts(bounds.y0, bounds.y1));

        let depth = self.list.depth();
        if lefts.len() * tops.len() > MAX_SEPARATE_TILES {
            self.list.push_clip(place.transform, layer.region);
            self.repeat_as_pixels(&tile, place.transform, across, down, bounds);
            return self.list.pop_to(depth);
        }
        let rects = tops.flat_map(|top| {
            lefts.clone().map(move |left| Rect::from_origin_size((left, top), size))
        });
        let rects: Vec<Rect> = rects.collect();
        if let ([only], Image::Gradient(gradient)) = (&rects[..], layer.image)
            && only.inflate(0.01, 0.01).contains_rect(layer.region.bounds())
        {
            return self.list.fill(
                place.transform,
                layer.region,
                gradient_brush(gradient, style, *only, place.scale),
            );
        }
        self.list.push_clip(place.transform, layer.region);
        rects.into_iter().for_each(|rect| self.tile(&tile, place.transform, rect));
        self.list.pop_to(depth);
    }

    pub(super) fn tile(&mut self, tile: &Tile<'_>, transform: Affine, rect: Rect) {
        if let Some(picture) = &tile.picture {
            picture.draw(
                &mut self.list,
                &mut self.assets,
                transform,
                rect.round(),
                tile.scale,
                tile.sampling,
            );
        } else if let Image::Gradient(gradient) = tile.image {
            self.list.fill(
                transform,
                Shape::Rect(rect.round()),
                gradient_brush(gradient, tile.style, rect, tile.scale),
            );
        }
    }

    fn repeat_as_pixels(
        &mut self,
        tile: &Tile<'_>,
        transform: Affine,
        across: Run,
        down: Run,
        bounds: Rect,
    ) {
        let cell = Size::new(across.step.unwrap_or(across.size), down.step.unwrap_or(down.size));
        let pixels =
            |length: f64| (length * magnification(transform)).round().clamp(1.0, MAX_TILE_PIXELS);
        let (width, height) = (pixels(cell.width), pixels(cell.height));
        let to_pixels = Affine::scale_non_uniform(width / cell.width, height / cell.height);
        let outer = std::mem::replace(
            &mut self.list,
            ListBuilder::new(PixelRect::from_size(width as u32, height as u32)),
        );
        let rect = to_pixels.transform_rect_bbox(Rect::new(0.0, 0.0, across.size, down.size));
        let scaled = Tile {
            scale: tile.scale * magnification(to_pixels),
            picture: tile.picture.clone(),
            ..*tile
        };
        self.tile(&scaled, Affine::IDENTITY, rect);
        let drawn = std::mem::replace(&mut self.list, outer).finish();
        let bitmap = self.assets.images.rasterize(drawn);
        let place = Affine::translate((across.start, down.start)) * to_pixels.inverse();
        let ((x0, x1), (y0, y1)) =
            (across.span(bounds.x0, bounds.x1), down.span(bounds.y0, bounds.y1));
        let brush = bitmap_brush(bitmap, place, Extend::Repeat, Sampling::of(tile.style));
        self.list.fill(transform, Shape::Rect(Rect::new(x0, y0, x1, y1)), brush);
    }
}

pub(super) struct Tile<'a> {
    style: &'a ComputedStyle,
    image: &'a Image,
    picture: Option<Picture>,
    scale: f64,
    pub sampling: Sampling,
}
