//! What applies to a stacking context as a whole: opacity, blending, clips, masks and filters.

use peniko::{Color, Compose, Mix, kurbo};
use rvst_core::{NodeId, Rect};
use rvst_display_list::{Brush, Effects, Shape};
use rvst_layout::BoxFlags;
use rvst_style::ComputedStyle;
use rvst_style::values::{BlendMode, BoxArea, ClipPath, Image, MaskComposite, MaskMode, layer};

use super::clip::shape_clips;
use super::filters::luminance_to_alpha;
use super::frame::Frame;
use super::tiling::Layer;
use crate::painter::{Painter, is_visible};
use crate::stacking::PlacedBox;
use crate::svg::Target;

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

/// Whether the backdrop filters inside an element see nothing behind it.
///
/// <https://drafts.fxtf.org/filter-effects-2/#BackdropRoot>
fn is_backdrop_root(style: &ComputedStyle) -> bool {
    const CAUSES: [&str; 6] =
        ["opacity", "filter", "backdrop-filter", "mask", "clip-path", "mix-blend-mode"];
    let effects = &style.effects;
    compositing(style, false).is_some()
        || effects.clip_path != ClipPath::None
        || !effects.backdrop_filter.is_empty()
        || style.has_mask()
        || effects.will_change.iter().any(|name| CAUSES.contains(&&**name))
}

impl Painter<'_> {
    /// Opens the layers and clips of a box's style. The caller closes them.
    pub(crate) fn open_effects(&mut self, placed_box: &PlacedBox, isolate: bool) {
        let (own, place) = (self.box_at(placed_box.id), &placed_box.place);
        let (style, effects) = (&own.style, &own.style.effects);
        if let Some(effects) = compositing(style, isolate) {
            self.list.push_layer(effects);
        }
        for (transform, shape) in shape_clips(own, place) {
            self.list.push_clip(transform, shape);
        }
        if !is_backdrop_root(style) && effects.filter.is_empty() {
            return;
        }
        self.assets.images.drawings.begin();
        let frame = Frame::of_box(own, place);
        let target = Target::of_box(own.node, &frame);
        if matches!(effects.clip_path, ClipPath::Url(_)) {
            self.open_svg_clip(&effects.clip_path, &target);
        }
        self.open_mask(style, &frame, &target);
        if !effects.backdrop_filter.is_empty() && is_visible(style) {
            // The element's own filter works on its backdrop too.
            let chain = [&effects.backdrop_filter[..], &effects.filter[..]].concat();
            let behind = self.filters(&chain, style, &target);
            self.list.backdrop(place.transform, frame.border_box.shape(), behind);
        }
        if !effects.filter.is_empty() {
            // As in Chromium, an SVG filter's region is measured on the box with what overflows it.
            let Rect { x, y, width, height } = own.overflow;
            let overflow =
                kurbo::Rect::new(x.into(), y.into(), (x + width).into(), (y + height).into());
            let spills = !own.is(BoxFlags::CLIPS_X | BoxFlags::CLIPS_Y) && !own.overflow.is_empty();
            let bounds = if spills { target.bounds.union(overflow) } else { target.bounds };
            let filters = self.filters(&effects.filter, style, &target.with_bounds(bounds));
            self.list.push_layer(Effects::filtered(filters));
        } else if self.page.document.root_element() != Some(own.node) {
            self.list.push_backdrop_root();
        }
    }

    /// The same for the root of an SVG file, which has no box.
    pub(crate) fn open_root_effects(&mut self, root: NodeId, style: &ComputedStyle, frame: &Frame) {
        let target = Target::of_box(root, frame);
        if let Some(effects) = compositing(style, false) {
            self.list.push_layer(effects);
        }
        self.open_svg_clip(&style.effects.clip_path, &target);
        self.open_mask(style, frame, &target);
        if !style.effects.filter.is_empty() {
            let filters = self.filters(&style.effects.filter, style, &target);
            self.list.push_layer(Effects::filtered(filters));
        }
    }

    /// Draws the mask, if there is one, and keeps what follows to it.
    pub(crate) fn open_mask(&mut self, style: &ComputedStyle, frame: &Frame, target: &Target) {
        if style.has_mask() {
            self.list.push_layer(Effects::default());
            for index in (0..style.mask.mask_image.len()).rev() {
                self.mask_layer(style, frame, target, index);
            }
            self.list.push_layer(Effects::blend(Compose::SrcIn));
        }
    }

    fn mask_layer(&mut self, style: &ComputedStyle, frame: &Frame, target: &Target, index: usize) {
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
        if let Image::Url(url) = image {
            let mode = *layer(&mask.mask_mode, index);
            if self.mask_element(url, mode, target).is_some() || url.starts_with('#') {
                return self.list.pop_to(depth);
            }
            self.svg_state.changing += 1;
        }
        let region = match *layer(&mask.mask_clip, index) {
            BoxArea::NoClip => Shape::Rect(frame.border_box.rect.inflate(1e4, 1e4)),
            area => target.area_of(frame, area).shape(),
        };
        if *layer(&mask.mask_mode, index) == MaskMode::Luminance && *image != Image::None {
            self.list.push_layer(Effects::filtered(vec![luminance_to_alpha(false)]));
            self.list.fill(frame.transform, region.clone(), Brush::Solid(Color::BLACK));
        }
        let spec = Layer {
            image,
            area: target.area_of(frame, *layer(&mask.mask_origin, index)).rect,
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
