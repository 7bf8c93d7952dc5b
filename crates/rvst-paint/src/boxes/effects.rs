//! What applies to a stacking context as a whole: opacity, blending, clips, masks and filters.

use peniko::{Color, Compose, Mix};
use rvst_style::ComputedStyle;
use rvst_style::values::{
    BlendMode, BoxArea, Filter as CssFilter, Image, MaskComposite, MaskMode, layer,
};

use super::clip::effect_clips;
use super::filters::{convert, luminance_to_alpha};
use super::frame::Frame;
use super::tiling::Layer;
use crate::painter::{Painter, is_visible};
use crate::stacking::PlacedBox;
use crate::svg::Svg;
use rvst_display_list::{Brush, Effects, Filter, Shape};

/// A CSS blend mode as the display list has it.
pub fn blend_mode(mode: BlendMode) -> peniko::BlendMode {
    let mix = match mode {
        BlendMode::PlusLighter => return Compose::PlusLighter.into(),
        BlendMode::Normal => Mix::Normal,
        BlendMode::Multiply => Mix::Multiply,
        BlendMode::Screen => Mix::Screen,
        BlendMode::Overlay => Mix::Overlay,
        BlendMode::Darken => Mix::Darken,
        BlendMode::Lighten => Mix::Lighten,
        BlendMode::ColorDodge => Mix::ColorDodge,
        BlendMode::ColorBurn => Mix::ColorBurn,
        BlendMode::HardLight => Mix::HardLight,
        BlendMode::SoftLight => Mix::SoftLight,
        BlendMode::Difference => Mix::Difference,
        BlendMode::Exclusion => Mix::Exclusion,
        BlendMode::Hue => Mix::Hue,
        BlendMode::Saturation => Mix::Saturation,
        BlendMode::Color => Mix::Color,
        BlendMode::Luminosity => Mix::Luminosity,
    };
    mix.into()
}

/// The layer that an element's opacity and blend mode need, if any.
pub(crate) fn compositing(style: &ComputedStyle, isolate: bool) -> Option<Effects> {
    let (opacity, mode) = (style.effects.opacity, style.effects.mix_blend_mode);
    let needed = isolate || opacity < 1.0 || mode != BlendMode::Normal;
    needed.then(|| Effects { opacity, ..Effects::blend(blend_mode(mode)) })
}

impl Painter<'_> {
    pub(crate) fn open_effects(&mut self, placed_box: &PlacedBox, isolate: bool) {
        let own = self.box_at(placed_box.id);
        let style = &own.style;
        if let Some(effects) = compositing(style, isolate) {
            self.list.push_layer(effects);
        }
        for (transform, shape) in effect_clips(self.page, &mut self.assets, placed_box) {
            self.list.push_clip(transform, shape);
        }
        if style.has_mask() {
            self.list.push_layer(Effects::default());
        }
        let behind = self.filters(&style.effects.backdrop_filter, placed_box);
        if !behind.is_empty() && is_visible(style) {
            self.list.backdrop(
                placed_box.place.transform,
                Frame::of_box(own, &placed_box.place).border_box.shape(),
                behind,
            );
        }
        if !style.effects.filter.is_empty() {
            let filters = self.filters(&style.effects.filter, placed_box);
            self.list.push_layer(Effects::filtered(filters));
        }
    }

    /// Applies the mask. The caller closes the groups that are left.
    pub(crate) fn close_effects(&mut self, placed_box: &PlacedBox) {
        let own = self.box_at(placed_box.id);
        if !own.style.has_mask() {
            return;
        }
        if !own.style.effects.filter.is_empty() {
            self.list.pop();
        }
        self.list.push_layer(Effects::blend(Compose::DestIn));
        let frame = Frame::of_box(own, &placed_box.place);
        (0..own.style.mask.mask_image.len())
            .rev()
            .for_each(|index| self.mask_layer(&own.style, &frame, index));
    }

    fn filters(&mut self, chain: &[CssFilter], placed_box: &PlacedBox) -> Vec<Filter> {
        let (own, zoom) = (self.box_at(placed_box.id), placed_box.place.zoom() as f32);
        let svg = Svg::new(self.page.document, self.page.styles, &mut self.assets);
        convert(chain, &own.style, zoom, |url| svg.referenced_filter(url, own.node, zoom))
    }

    fn mask_layer(&mut self, style: &ComputedStyle, frame: &Frame, index: usize) {
        let mask = &style.mask;
        let image = &mask.mask_image[index];
        let depth = self.list.depth();
        let compose = match layer(&mask.mask_composite, index) {
            _ if index + 1 == mask.mask_image.len() => Compose::SrcOver,
            MaskComposite::Add => Compose::SrcOver,
            MaskComposite::Subtract => Compose::SrcOut,
            MaskComposite::Intersect => Compose::SrcIn,
            MaskComposite::Exclude => Compose::Xor,
        };
        if compose != Compose::SrcOver {
            self.list.push_layer(Effects::blend(compose));
        }
        let region = match *layer(&mask.mask_clip, index) {
            BoxArea::NoClip => Shape::Rect(frame.border_box.rect.inflate(1e4, 1e4)),
            area => frame.area(area).shape(),
        };
        if *layer(&mask.mask_mode, index) == MaskMode::Luminance && *image != Image::None {
            self.list.push_layer(Effects::filtered(vec![luminance_to_alpha()]));
            self.list.fill(frame.transform, region.clone(), Brush::Solid(Color::BLACK));
        }
        let spec = Layer {
            image,
            area: frame.area(*layer(&mask.mask_origin, index)).rect,
            region,
            size: layer(&mask.mask_size, index),
            x: layer(&mask.mask_position_x, index),
            y: layer(&mask.mask_position_y, index),
            repeat: *layer(&mask.mask_repeat, index),
        };
        self.image_layer(style, &frame.place, spec);
        self.list.pop_to(depth);
    }
}
