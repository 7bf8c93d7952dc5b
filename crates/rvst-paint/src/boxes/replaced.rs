//! The content of images, canvases and inline SVG.

use peniko::kurbo::{Affine, Rect, Size, Vec2};
use rvst_core::ElementState;
use rvst_style::values::{BoxArea, Content, ContentItem, Image, ObjectFit};

use super::clip::replaced_clip;
use super::frame::Frame;
use crate::images::{Picture, Sampling};
use crate::painter::{Painter, is_visible};
use crate::stacking::PlacedBox;
use crate::svg;

impl Painter<'_> {
    pub(crate) fn replaced_content(&mut self, placed_box: &PlacedBox) {
        let own = self.box_at(placed_box.id);
        if own.pseudo.is_none() && svg::is_root(self.page.document, own.node) {
            return self.inline_svg(placed_box);
        }
        if !is_visible(&own.style) {
            return;
        }
        if let Some(list) = self.assets.images.frames.get(&own.node)
            && own.pseudo.is_none()
        {
            let place = &placed_box.place;
            let content = Frame::of_box(own, place).area(BoxArea::ContentBox);
            self.list.push_clip(place.transform, content.shape());
            self.list
                .embed(place.transform * Affine::translate(content.rect.origin().to_vec2()), list);
            return self.list.pop();
        }
        if own.pseudo.is_none() && self.page.document.state(own.node).contains(ElementState::BROKEN)
        {
            self.broken_picture(placed_box);
        } else if let Some(picture) = self.picture_of(placed_box) {
            if self.fitted_content(placed_box, &picture) {
                self.assets.images.drop_replaced(own.node);
            } else if let Some(earlier) = self.assets.images.replaced(own.node) {
                self.fitted_content(placed_box, &earlier);
            }
            self.tint_if_selected(placed_box);
        }
    }

    /// Answers false if the picture has no pixels yet.
    pub(crate) fn fitted_content(&mut self, placed_box: &PlacedBox, picture: &Picture) -> bool {
        let (own, place) = (self.box_at(placed_box.id), &placed_box.place);
        let content = Frame::of_box(own, place).area(BoxArea::ContentBox);
        let (decor, room) = (&own.style.decor, content.rect.size() / place.scale);
        let size = fit(picture, decor.object_fit, room);
        let spare = room - size;
        let offset = Vec2::new(
            decor.object_position.x.resolve(spare.width as f32).into(),
            decor.object_position.y.resolve(spare.height as f32).into(),
        );
        let origin = content.rect.origin() + offset * place.scale;
        let (mut rect, depth) =
            (Rect::from_origin_size(origin, size * place.scale).round(), self.list.depth());
        // One that is thin but not empty keeps a pixel.
        if size.min_side() > 0.0 {
            (rect.x1, rect.y1) = (rect.x1.max(rect.x0 + 1.0), rect.y1.max(rect.y0 + 1.0));
        }
        let clip = if own.is_principal() { replaced_clip(own, place) } else { Some(content) };
        if let Some(clip) = clip.filter(|it| !(it.is_square() && it.rect.contains_rect(rect))) {
            self.list.push_clip(place.transform, clip.shape());
        }
        let (list, sampling) = (&mut self.list, Sampling::of(&own.style));
        let is_drawn =
            picture.draw(list, &mut self.assets, place.transform, rect, place.scale, sampling);
        self.list.pop_to(depth);
        is_drawn
    }

    pub(crate) fn picture_of(&mut self, placed_box: &PlacedBox) -> Option<Picture> {
        let own = self.box_at(placed_box.id);
        if own.pseudo.is_none() && !own.is(rvst_layout::BoxFlags::ANONYMOUS) {
            return self.assets.images.of_node(own.node);
        }
        let generated = match &own.style.content.content {
            Content::Items(items) => items.iter().find_map(|item| match item {
                ContentItem::Image(image) => Some(image),
                _ => None,
            }),
            _ => None,
        };
        match generated.unwrap_or(&own.style.text.list_style_image) {
            Image::Url(url) => self.assets.images.by_url(url),
            _ => None,
        }
    }
}

fn fit(picture: &Picture, fit: ObjectFit, room: Size) -> Size {
    let natural = picture.natural();
    let own = natural.sized(None, None, room);
    match fit {
        ObjectFit::Fill => room,
        ObjectFit::Cover => natural.fitted(room, true),
        ObjectFit::None => own,
        ObjectFit::ScaleDown if own.width <= room.width && own.height <= room.height => own,
        ObjectFit::Contain | ObjectFit::ScaleDown => natural.fitted(room, false),
    }
}
