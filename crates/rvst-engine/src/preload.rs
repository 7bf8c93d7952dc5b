//! Downloads that are made before anything needs them, and what the `load` event waits for.
//!
//! <https://html.spec.whatwg.org/multipage/links.html#link-type-preload>

use std::collections::VecDeque;
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashSet;
use rvst_core::{NodeId, Resource, ResourceError};
use rvst_protocol::Message;
use rvst_style::values::{Content, ContentItem, Display, Image};
use rvst_style::{ComputedStyle, Pseudo};

use crate::Engine;

/// Past this the oldest downloads that nothing has used are let go.
const KEPT_BYTES: usize = 64 << 20;

/// Filled by whichever thread asks first, while any other waits for it.
pub(crate) type Download = Arc<OnceLock<Result<Resource, ResourceError>>>;

#[derive(Default)]
pub(crate) struct Preloads {
    unused: VecDeque<(String, Download)>,
    /// The pictures that the `load` event waits for.
    awaited: FxHashSet<String>,
}

impl Preloads {
    /// A preload serves one use, since nothing says how long it stays fresh.
    pub(crate) fn take(&mut self, url: &str) -> Option<Download> {
        let at = self.unused.iter().position(|(other, _)| other == url)?;
        self.unused.remove(at).map(|(_, download)| download)
    }

    fn trim(&mut self) {
        let mut total = 0;
        self.unused.retain(|(_, download)| download.get().is_none_or(Result::is_ok));
        let newest_too_many = self.unused.iter().rposition(|(_, download)| {
            total +=
                download.get().iter().copied().flatten().map(|it| it.bytes.len()).sum::<usize>();
            total > KEPT_BYTES
        });
        self.unused.drain(..newest_too_many.map_or(0, |at| at + 1));
    }
}

fn pictures_in(style: &ComputedStyle) -> impl Iterator<Item = &str> {
    let generated = match &style.content.content {
        Content::Items(items) => &items[..],
        _ => &[],
    };
    let generated = generated.iter().filter_map(|item| match item {
        ContentItem::Image(image) => Some(image),
        _ => None,
    });
    (style.background.background_image.iter().chain(style.mask.mask_image.iter()))
        .chain([&style.border_image.border_image_source, &style.text.list_style_image])
        .chain(generated)
        .filter_map(|image| match image {
            Image::Url(url) => Some(&**url),
            _ => None,
        })
}

impl Engine {
    /// Reads an address, and keeps what came from a server for its first use.
    pub(crate) fn preload(
        &mut self,
        url: String,
        finish: impl FnOnce(&mut Engine, bool) + Send + 'static,
    ) {
        let download = self.preloads.take(&url).unwrap_or_default();
        if !self.resources.is_local(&url) {
            self.preloads.unused.push_back((url.clone(), download.clone()));
        }
        self.fetch_into(url, download, move |engine, outcome| {
            engine.preloads.trim();
            finish(engine, outcome.is_ok());
        });
    }

    pub(crate) fn styled_pictures(&self) -> FxHashSet<String> {
        let (mut urls, mut nodes) = (FxHashSet::default(), vec![NodeId::DOCUMENT]);
        while let Some(parent) = nodes.pop() {
            for node in self.document.flat_children(parent) {
                let Some(own) = self.styles.style(node) else { continue };
                if own.boxes.display == Display::None {
                    continue;
                }
                let parts = [Pseudo::Before, Pseudo::After, Pseudo::Marker];
                let parts = parts.into_iter().filter_map(|it| self.styles.pseudo_style(node, it));
                urls.extend(parts.chain([own]).flat_map(|it| pictures_in(it)).map(str::to_owned));
                nodes.push(node);
            }
        }
        urls
    }

    /// Starts on the pictures that styles name, and says whether any is on its way. Those out of
    /// view are only downloaded.
    pub(crate) fn await_styled_pictures(&mut self) -> bool {
        if self.cells.is_some() {
            return false;
        }
        self.update_style();
        let urls = self.styled_pictures();
        if !urls.is_empty() {
            self.frame();
        }
        for url in urls {
            if self.media.is_loading(&url) {
                self.preloads.awaited.insert(url);
            } else if !self.resources.is_local(&url) && !self.media.images.was_asked_for(&url) {
                self.preloads.awaited.insert(url.clone());
                self.preload(url.clone(), move |engine, _| engine.stop_awaiting(&url));
            }
        }
        !self.preloads.awaited.is_empty()
    }

    pub(crate) fn stop_awaiting(&mut self, url: &str) {
        if self.preloads.awaited.remove(url) && self.preloads.awaited.is_empty() {
            self.emit(Message::StyledPicturesLoaded);
        }
    }
}
