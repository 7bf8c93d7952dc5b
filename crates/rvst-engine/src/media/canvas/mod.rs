//! The 2D canvas. Script keeps the state and builds the paths; commands arrive here in batches, and
//! are drawn over the canvas's pixels in place.

mod batch;
mod commands;
mod path;
mod placeholder;
mod service;
mod style;
mod text;

use std::rc::Rc;

use peniko::kurbo::Affine;
use rustc_hash::FxHashMap;
use rvst_core::NodeId;
use rvst_display_list::{Bitmap, Effects, Filter, ListBuilder, PixelRect, Shape};
use rvst_paint::images::{CanvasPixels, Images, Picture};
use rvst_protocol::services::canvas::{CanvasPaint, CanvasState};
use rvst_render_cpu::{CanvasRenderer, Pixmap};

/// All of a realm's canvases.
#[derive(Default)]
pub(crate) struct Canvases {
    by_handle: FxHashMap<u32, Canvas>,
    /// The handle that each element shows, and the version that it shows of it.
    elements: FxHashMap<NodeId, (u32, Option<u64>)>,
    placeholders: placeholder::Placeholders,
    renderer: Option<Box<CanvasRenderer>>,
    fonts: text::Fonts,
}

impl Canvases {
    /// Has an element show a handle, if that is a canvas.
    pub fn attach(&mut self, node: NodeId, handle: u32) -> bool {
        let is_canvas = self.by_handle.contains_key(&handle);
        self.elements.extend(is_canvas.then_some((node, (handle, None))));
        is_canvas
    }

    pub fn release(&mut self, handle: u32) {
        self.by_handle.remove(&handle);
        self.placeholders.release(handle);
    }

    pub fn forget(&mut self, nodes: &[NodeId]) {
        if !self.elements.is_empty() {
            nodes.iter().for_each(|node| _ = self.elements.remove(node));
        }
    }

    /// Gives elements their canvases' pixels, and answers whether any have changed.
    pub fn show(&mut self, images: &mut Images) -> bool {
        let mut has_changed = false;
        for (&node, (handle, shown)) in &mut self.elements {
            let Some(canvas) = self.by_handle.get(handle) else { continue };
            if shown.replace(canvas.version) != Some(canvas.version) {
                images.show(node, canvas.picture().filter(|_| !canvas.inked.is_empty()));
                has_changed = true;
            }
        }
        has_changed
    }
}

/// What the drawings of a context share until script changes it.
#[derive(Default)]
struct Context {
    clips: Vec<Shape>,
    state: CanvasState,
    /// What the state's `filter` comes to.
    filters: Vec<Filter>,
    /// The layer that each drawing needs.
    effects: Option<Effects>,
    font: Option<Rc<text::CanvasFont>>,
    paint: CanvasPaint,
    text: String,
}

#[derive(Default)]
struct Canvas {
    /// Empty if it has no pixels.
    area: PixelRect,
    pixels: Option<Rc<CanvasPixels>>,
    /// Outside this all is clear.
    inked: PixelRect,
    /// What has changed since the last commit to a placeholder.
    uncommitted: PixelRect,
    version: u64,
    /// What is still to be drawn, and how many commands that took. Between batches there is none.
    waiting: Option<(ListBuilder, usize)>,
    context: Context,
}

impl Canvas {
    /// Makes it blank, and answers whether it has all of its pixels.
    fn resize(&mut self, width: u32, height: u32) -> bool {
        if (width, height) == (self.area.width(), self.area.height()) {
            self.erase(self.area);
        } else {
            self.pixels = None;
            self.pixels = rvst_image::blank(width, height)
                .map(|it| CanvasPixels::new(Bitmap::new(it)).into());
            self.area = self
                .pixels
                .as_ref()
                .map(|_| PixelRect::from_size(width, height))
                .unwrap_or_default();
            (self.inked, self.uncommitted) = (PixelRect::default(), self.area);
            self.version += 1;
        }
        self.pixels.is_some() || width.min(height) == 0
    }

    fn byte_size(&self) -> usize {
        self.area.area() as usize * 4
    }

    fn picture(&self) -> Option<Picture> {
        self.pixels.clone().map(Picture::from)
    }

    fn bitmap(&self) -> Option<Bitmap> {
        self.pixels.as_ref().map(|pixels| pixels.bitmap())
    }

    /// `change` may touch only the area, which is part of the canvas.
    fn edit(&mut self, area: PixelRect, change: impl FnOnce(&mut Pixmap)) {
        if let Some(pixels) = self.pixels.as_ref().filter(|_| !area.is_empty()) {
            pixels.edit(area, change);
            (self.inked, self.uncommitted) = (self.inked.union(area), self.uncommitted.union(area));
            self.version += 1;
        }
    }

    /// Nothing may be waiting to be drawn there.
    fn erase(&mut self, area: PixelRect) {
        let area = area.intersect(self.inked);
        self.edit(area, |pixmap| rows_mut(pixmap, area).for_each(|row| row.fill(0)));
        if area == self.inked {
            self.inked = PixelRect::default();
        }
    }

    /// Puts premultiplied pixels at a corner, which no clip, matrix or blending touches.
    fn write(&mut self, x: i32, y: i32, source: &Pixmap) {
        let size = PixelRect::from_size(source.width().into(), source.height().into());
        let (x, y) = (x.clamp(-1 << 20, 1 << 20), y.clamp(-1 << 20, 1 << 20));
        let area = size.moved(x, y).intersect(self.area);
        self.edit(area, |pixmap| {
            let rows = rows_mut(pixmap, area).zip(rows(source, area.moved(-x, -y)));
            rows.for_each(|(row, new)| row.copy_from_slice(new));
        });
    }

    /// A copy of an area, which is clear where it lies outside the canvas.
    fn read(&self, area: PixelRect) -> Option<Pixmap> {
        let (mut copy, inside) =
            (rvst_image::blank(area.width(), area.height())?, area.intersect(self.inked));
        if let Some(bitmap) = self.bitmap().filter(|_| !inside.is_empty()) {
            let rows = rows_mut(&mut copy, inside.moved(-area.left, -area.top))
                .zip(rows(bitmap.pixmap(), inside));
            rows.for_each(|(row, own)| row.copy_from_slice(own));
        }
        Some(copy)
    }

    /// The list to draw in, with the clips in force.
    fn list(&mut self) -> &mut ListBuilder {
        let (list, count) = self.waiting.get_or_insert_with(|| (ListBuilder::new(self.area), 0));
        *count += 1;
        for clip in &self.context.clips[list.depth()..] {
            list.push_clip(Affine::IDENTITY, clip.clone());
        }
        list
    }

    fn draw_waiting(&mut self, renderer: &mut Option<Box<CanvasRenderer>>) {
        let Some((list, _)) = self.waiting.take() else { return };
        let items = list.finish().items;
        let drawn = items.iter().fold(PixelRect::default(), |all, item| all.union(item.bounds));
        self.edit(drawn.intersect(self.area), |pixmap| {
            renderer.get_or_insert_default().draw(&items, pixmap)
        });
    }
}

fn rows(pixmap: &Pixmap, area: PixelRect) -> impl Iterator<Item = &[u8]> {
    let all = pixmap.data_as_u8_slice().chunks_exact(usize::from(pixmap.width()) * 4);
    let rows = all.skip(area.top as usize).take(area.height() as usize);
    rows.map(move |row| &row[area.left as usize * 4..area.right as usize * 4])
}

fn rows_mut(pixmap: &mut Pixmap, area: PixelRect) -> impl Iterator<Item = &mut [u8]> {
    let stride = usize::from(pixmap.width()) * 4;
    let all = pixmap.data_as_u8_slice_mut().chunks_exact_mut(stride);
    let rows = all.skip(area.top as usize).take(area.height() as usize);
    rows.map(move |row| &mut row[area.left as usize * 4..area.right as usize * 4])
}
