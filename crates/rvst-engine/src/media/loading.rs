//! Reads and decodes pictures off the app's thread.

use rvst_core::{Cancellation, Resource, ResourceError};
use rvst_paint::images::{Decoded, Picture, PictureError, decode};
use rvst_protocol::Message;
use rvst_protocol::services::media::{self, LoadedPicture, PictureSize};

use super::Media;
use crate::Engine;
use crate::background::LoadError;

/// What a picture with no size of its own is taken for.
const DEFAULT_SIZE: peniko::kurbo::Size = peniko::kurbo::Size::new(300.0, 150.0);
const LONGEST_SHOWN_URL: usize = 80;

/// A picture that is on its way.
#[derive(Default)]
pub(crate) struct Load {
    /// The handles that wait, with their densities and the tickets to answer with.
    waiters: Vec<(u32, f64, u32)>,
    /// Whether painting has asked for it, as for a background.
    is_painted: bool,
    download: Option<Cancellation>,
}

impl Media {
    pub(crate) fn is_loading(&self, url: &str) -> bool {
        self.loading.contains_key(url)
    }

    fn stop_waiting(&mut self, handle: u32) {
        let Some(url) = self.downloading.remove(&handle) else { return };
        if let Some(load) = self.loading.get_mut(&url) {
            load.waiters.retain(|waiter| waiter.0 != handle);
            if load.cancel_if_unwanted() {
                self.loading.remove(&url);
            }
        }
    }
}

impl Load {
    fn cancel_if_unwanted(&self) -> bool {
        let is_wanted = self.is_painted || !self.waiters.is_empty();
        self.download.as_ref().filter(|_| !is_wanted).inspect(|it| it.cancel()).is_some()
    }
}

fn cannot_show(url: &str, cause: PictureError) -> LoadError {
    LoadError::Picture { url: url.chars().take(LONGEST_SHOWN_URL).collect(), cause }
}

impl media::Media for Engine {
    fn load(
        &mut self,
        handle: u32,
        url: String,
        density: f64,
        ticket: u32,
    ) -> rvst_protocol::Result<Option<PictureSize>> {
        let media = &mut self.media;
        media.tickets.insert(handle, ticket);
        if media.downloading.get(&handle) != Some(&url) {
            media.stop_waiting(handle);
        }
        if let Some(picture) = media.images.cached(&url) {
            return Ok(Some(self.keep(handle, picture.with_density(density))));
        }
        self.load_picture(url, Some((handle, density, ticket)));
        Ok(None)
    }

    fn preload(&mut self, url: String, ticket: u32) -> rvst_protocol::Result<()> {
        Engine::preload(self, url, move |engine, loaded| {
            engine.emit(Message::Preloaded(ticket, loaded));
        });
        Ok(())
    }

    fn await_styled_pictures(&mut self) -> rvst_protocol::Result<bool> {
        Ok(Engine::await_styled_pictures(self))
    }

    fn attach(&mut self, node: u32, handle: u32) -> rvst_protocol::Result<()> {
        self.media.attaching.push((node, handle));
        Ok(())
    }

    fn release(&mut self, handle: u32) -> rvst_protocol::Result<()> {
        let media = &mut self.media;
        media.pictures.remove(&handle);
        media.canvases.remove(&handle);
        media.tickets.remove(&handle);
        media.stop_waiting(handle);
        Ok(())
    }
}

impl Engine {
    fn keep(&mut self, handle: u32, picture: Picture) -> PictureSize {
        let size = picture.natural().sized(None, None, DEFAULT_SIZE);
        self.media.pictures.insert(handle, picture);
        PictureSize { width: size.width, height: size.height }
    }

    pub(crate) fn load_wanted_pictures(&mut self) {
        for url in self.media.images.take_wanted() {
            self.load_picture(url.to_string(), None);
        }
        let Media { loading, images, has_lost_nodes, .. } = &mut self.media;
        if std::mem::take(has_lost_nodes) {
            let unwanted = loading.extract_if(|url, load| {
                if load.is_painted && load.download.is_some() {
                    load.is_painted = !images.forget_unless_painted(url);
                }
                load.cancel_if_unwanted()
            });
            for (url, _) in unwanted.collect::<Vec<_>>() {
                self.stop_awaiting(&url);
            }
        }
    }

    fn load_picture(&mut self, url: String, waiter: Option<(u32, f64, u32)>) {
        let is_new = !self.media.loading.contains_key(&url);
        let is_remote = !self.resources.is_local(&url);
        let load = self.media.loading.entry(url.clone()).or_default();
        load.waiters.extend(waiter);
        load.is_painted |= waiter.is_none();
        self.media.downloading.extend(waiter.filter(|_| is_remote).map(|it| (it.0, url.clone())));
        if is_new && is_remote {
            let address = url.clone();
            let download = self.fetch(url.clone(), move |engine, read| {
                engine.media.loading.entry(address.clone()).or_default().download = None;
                engine.decode_picture(address, move || read);
            });
            self.media.loading.entry(url).or_default().download = Some(download);
        } else if is_new {
            let resources = self.resources.clone();
            self.decode_picture(url.clone(), move || resources.read(&url));
        }
    }

    fn decode_picture(
        &mut self,
        url: String,
        read: impl FnOnce() -> Result<Resource, ResourceError> + Send + 'static,
    ) {
        let address = url.clone();
        let work = move || decode(&read()?.bytes).map_err(|cause| cannot_show(&address, cause));
        self.spawn(work, move |engine, decoded| engine.finish_picture(&url, decoded));
    }

    fn finish_picture(&mut self, url: &str, decoded: Result<Decoded, LoadError>) {
        let picture = decoded
            .and_then(|decoded| Picture::new(decoded, url).map_err(|cause| cannot_show(url, cause)))
            .inspect_err(|error| self.warn(error.to_string()))
            .ok();
        if let Some(picture) = &picture {
            self.media.growth += picture.byte_size();
            self.media.images.finish(url, picture.clone());
            self.painting.last = None;
            self.emit(Message::Repaint);
        }
        for (handle, density, ticket) in self.media.loading.remove(url).unwrap_or_default().waiters
        {
            if self.media.tickets.get(&handle) == Some(&ticket) {
                self.media.downloading.remove(&handle);
                self.media.pictures.remove(&handle);
                let size =
                    picture.clone().map(|picture| self.keep(handle, picture.with_density(density)));
                self.emit(Message::Image(LoadedPicture { handle, ticket, size }));
            }
        }
        self.stop_awaiting(url);
    }
}
