//! Images and canvases. Script holds each by a handle, since it may load or be drawn on while its
//! element is not in the page.

pub(crate) mod canvas;
mod decoding;
mod lazy;
pub(crate) mod loading;

use rustc_hash::FxHashMap;
use rvst_core::NodeId;
use rvst_layout::NaturalSize;
use rvst_paint::images::{Images, Picture};
use rvst_render_cpu::CpuRenderer;
use rvst_tree::Journal;

use crate::Engine;

/// Just over the outside memory at which V8 starts a collection.
const REPORTED_GROWTH: usize = 65 << 20;

pub(crate) struct Media {
    pub images: Images,
    pictures: FxHashMap<u32, Picture>,
    canvases: canvas::Canvases,
    loading: FxHashMap<String, loading::Load>,
    /// The address that each handle waits for from a server.
    downloading: FxHashMap<u32, String>,
    /// Whether nodes have left since the last paint, and with them perhaps the need for a picture.
    has_lost_nodes: bool,
    /// The ticket of each handle's latest load, so that an earlier one that ends late is dropped.
    tickets: FxHashMap<u32, u32>,
    /// Elements and the handles that they are to show, told before their ops were applied.
    attaching: Vec<(u32, u32)>,
    /// Bytes of pixels that script has come to hold since they were last reported.
    growth: usize,
    /// Bytes that decoders have needed since free memory was last given back.
    scratch: usize,
    lazy: lazy::LazyLoads,
    /// The layout around whose viewport pictures have been looked for, until one loads or is shown.
    looked_ahead: Option<u64>,
}

impl Default for Media {
    fn default() -> Self {
        let mut renderer = None;
        let images = Images::new(Box::new(move |list| {
            renderer.get_or_insert_with(CpuRenderer::default).draw(list, list.area)
        }));
        let (pictures, canvases, loading, tickets, attaching) = Default::default();
        Self {
            images,
            pictures,
            canvases,
            loading,
            downloading: FxHashMap::default(),
            has_lost_nodes: false,
            tickets,
            attaching,
            growth: 0,
            scratch: 0,
            lazy: lazy::LazyLoads::default(),
            looked_ahead: None,
        }
    }
}

impl Engine {
    /// The bytes that script has taken handles to, once they are many. Only its garbage collector
    /// frees them, and to that they look small.
    pub fn take_media_growth(&mut self) -> Option<usize> {
        (self.media.growth >= REPORTED_GROWTH).then(|| std::mem::take(&mut self.media.growth))
    }

    pub(crate) fn forget_media(&mut self, dropped: &[NodeId]) {
        self.media.images.forget(dropped);
        self.media.lazy.forget(dropped);
        self.media.has_lost_nodes |= !dropped.is_empty();
        self.media.canvases.forget(dropped);
    }

    /// Gives elements their pictures. It runs after layout has heard of the same journal.
    pub(crate) fn update_media(&mut self, journal: &Journal) {
        self.forget_media(&journal.dropped);
        let media = &mut self.media;
        for (id, handle) in std::mem::take(&mut media.attaching) {
            let Some(node) = NodeId::new(id).filter(|&node| self.document.element(node).is_some())
            else {
                continue;
            };
            if !media.canvases.attach(node, handle) {
                let picture = media.pictures.get(&handle).cloned();
                let narrow = |length: Option<f64>| length.map(|length| length as f32);
                let natural = picture.as_ref().map(Picture::natural);
                self.layout.set_natural_size(
                    node,
                    natural.map(|it| NaturalSize {
                        width: narrow(it.width),
                        height: narrow(it.height),
                        ratio: narrow(it.ratio),
                    }),
                );
                media.images.show(node, picture);
                media.lazy.attach(node, handle);
                media.looked_ahead = None;
                media.images.drawings.picture_changed(&self.document, node);
            }
            self.painting.last = None;
        }
    }

    pub(crate) fn update_canvases(&mut self) {
        self.take_commits();
        if self.media.canvases.show(&mut self.media.images) {
            self.painting.last = None;
        }
    }
}
