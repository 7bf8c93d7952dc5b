//! A box's background colour and its layers.

use peniko::Compose;
use peniko::kurbo::Rect;
use rvst_core::Point;
use rvst_layout::{BoxFlags, BoxId};
use rvst_style::ComputedStyle;
use rvst_style::values::{Attachment, BlendMode, BorderStyle, BoxArea, Image, layer};

use super::effects::blend_mode;
use super::frame::Frame;
use super::tiling::Layer;
use crate::painter::Painter;
use rvst_display_list::{Brush, Effects, Shape};

/// Such a background stops short of the edge, where it would tint the border's anti-aliasing.
fn is_under_curved_border(style: &ComputedStyle, frame: &Frame) -> bool {
    let mut sides =
        style.border_styles().to_array().into_iter().zip(style.border_colors().to_array());
    !frame.border_box.is_square()
        && sides.all(|(line, color)| line == BorderStyle::Solid && color.rgba[3] == 255)
}

impl Painter<'_> {
    pub(crate) fn background(&mut self, style: &ComputedStyle, frame: &Frame, owner: BoxId) {
        let background = &style.background;
        let color = style.resolve(&background.background_color);
        if color.is_transparent()
            && background.background_image.iter().all(|image| *image == Image::None)
        {
            return;
        }
        let depth = self.list.depth();
        let through_text = background.background_clip.contains(&BoxArea::Text);
        if through_text {
            self.list.push_layer(Effects::default());
        }
        let own = self.box_at(owner);
        let scrolls = own.is(BoxFlags::SCROLLS) && std::ptr::eq(style, &*own.style);
        let scrolled = scrolls.then(|| {
            frame.place.snapped(own.scrollable_area().translate(Point::ZERO - own.scroll_offset()))
        });
        let is_local = |index| {
            scrolls && *layer(&background.background_attachment, index) == Attachment::Local
        };
        self.layers(style, frame, scrolled, |index| {
            match *layer(&background.background_clip, index) {
                BoxArea::BorderBox if is_local(index) => frame.padding_box().shape(),
                BoxArea::ContentBox if is_local(index) => {
                    let port = frame.padding_box();
                    let padding = frame.area(BoxArea::ContentBox).rect - port.rect;
                    let rect = scrolled.map_or(port.rect, |it| (it + padding).intersect(port.rect));
                    Shape::Rect(rect)
                }
                BoxArea::BorderBox if is_under_curved_border(style, frame) => {
                    frame.border_box.inset(frame.border.map(|width| width / 2.0)).shape()
                }
                area => frame.area(area).shape(),
            }
        });
        if through_text {
            self.list.push_layer(Effects::blend(Compose::DestIn));
            self.text_mask(owner, &frame.place);
        }
        self.list.pop_to(depth);
    }

    /// The root's background, which is placed by its box and covers the whole window.
    pub(crate) fn canvas_background(&mut self, style: &ComputedStyle, root: &Frame, whole: Rect) {
        self.layers(style, root, None, |_| Shape::Rect(whole));
    }

    /// `scrolled` is where all that can be scrolled to now lies, in a scroll container.
    fn layers(
        &mut self,
        style: &ComputedStyle,
        frame: &Frame,
        scrolled: Option<Rect>,
        region: impl Fn(usize) -> Shape,
    ) {
        let background = &style.background;
        let depth = self.list.depth();
        if background.background_blend_mode.iter().any(|mode| *mode != BlendMode::Normal) {
            self.list.push_layer(Effects::default());
        }
        let color = style.resolve(&background.background_color).to_paint();
        self.list.fill(
            frame.transform,
            region(background.background_image.len() - 1),
            Brush::Solid(color),
        );
        let images = background.background_image.iter().enumerate().rev();
        for (index, image) in images.filter(|(_, image)| **image != Image::None) {
            let (width, height) = self.page.viewport.pixel_size();
            let origin = frame.area(*layer(&background.background_origin, index)).rect;
            let area = match (layer(&background.background_attachment, index), scrolled) {
                (Attachment::Fixed, _) => Rect::new(0.0, 0.0, width.into(), height.into()),
                (Attachment::Local, Some(scrolled)) => {
                    scrolled + (origin - frame.padding_box().rect)
                }
                _ => origin,
            };
            let spec = Layer {
                image,
                area,
                region: region(index),
                size: layer(&background.background_size, index),
                x: layer(&background.background_position_x, index),
                y: layer(&background.background_position_y, index),
                repeat: *layer(&background.background_repeat, index),
            };
            let outer = self.list.depth();
            let mode = *layer(&background.background_blend_mode, index);
            if mode != BlendMode::Normal {
                self.list.push_layer(Effects::blend(blend_mode(mode)));
            }
            self.image_layer(style, &frame.place, spec);
            self.list.pop_to(outer);
        }
        self.list.pop_to(depth);
    }
}
