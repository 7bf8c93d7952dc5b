//! Reads pictures off the app's thread.

use rvst_core::{Cancellation, Resource, ResourceError};
use rvst_paint::images::{Opened, Picture, PictureError, open, shown_url};
use rvst_protocol::Message;
use rvst_protocol::services::media::{self, LoadedPicture, PictureSize};

use super::Media;
use crate::Engine;
use crate::background::LoadError;

/// What a picture with no size of its own is taken for.
const DEFAULT_SIZE: peniko::kurbo::Size = peniko::kurbo::Size::new(300.0, 150.0);

/// A handle, its density and the ticket to answer with.
pub(super) type Waiter = (u32, f64, u32);

/// A picture that is on its way.
#[derive(Default)]
pub(crate) struct Load {
    waiters: Vec<Waiter>,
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
    LoadError::Picture { url: shown_url(url), cause }
}

impl media::Media for Engine {
    fn load(
        &mut self,
        handle: u32,
        url: String,
        density: f64,
        ticket: u32,
        is_lazy: bool,
    ) -> rvst_protocol::Result<Option<PictureSize>> {
        let media = &mut self.media;
        media.lazy.cancel(handle);
        media.tickets.insert(handle, ticket);
        if media.downloading.get(&handle) != Some(&url) {
            media.stop_waiting(handle);
        }
        if let Some(picture) = media.images.cached(&url) {
            return Ok(Some(self.keep(handle, picture.with_density(density))));
        }
        // A terminal prints all of its page.
        if is_lazy && self.cells.is_none() {
            media.lazy.put_off(url, (handle, density, ticket));
        } else {
            self.load_picture(url, Some((handle, density, ticket)));
        }
        Ok(None)
    }

    fn decode(&mut self, handle: u32, is_whole: bool, ticket: u32) -> rvst_protocol::Result<bool> {
        let (width, height) = self.viewport.pixel_size();
        let room = (!is_whole).then(|| peniko::kurbo::Size::new(width.into(), height.into()));
        let Media { pictures, images, .. } = &mut self.media;
        let follows =
            pictures.get(&handle).is_some_and(|it| images.decoding.promise(it, room, ticket));
        self.start_decoding();
        Ok(follows)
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
        media.canvases.release(handle);
        media.tickets.remove(&handle);
        media.lazy.cancel(handle);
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

    /// Bounds the store of files. What a style names stays, or it would be blank on coming into view.
    fn sweep_pictures(&mut self) {
        if self.media.images.is_sweep_due() {
            let named = self.styled_pictures();
            self.media
                .images
                .sweep(|url| named.contains(url) || self.media.loading.contains_key(url));
        }
    }

    pub(crate) fn load_wanted_pictures(&mut self) {
        self.start_decoding();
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

    pub(super) fn load_picture(&mut self, url: String, waiter: Option<Waiter>) {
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
                engine.open_picture(address, move || read);
            });
            self.media.loading.entry(url).or_default().download = Some(download);
        } else if is_new {
            let resources = self.resources.clone();
            self.open_picture(url.clone(), move || resources.read(&url));
        }
    }

    fn open_picture(
        &mut self,
        url: String,
        read: impl FnOnce() -> Result<Resource, ResourceError> + Send + 'static,
    ) {
        let (address, allowance) = (url.clone(), self.media.images.decoding.allowance());
        let work =
            move || open(read()?.bytes, &allowance).map_err(|cause| cannot_show(&address, cause));
        self.spawn(work, move |engine, opened| engine.finish_picture(&url, opened));
    }

    fn finish_picture(&mut self, url: &str, opened: Result<Opened, LoadError>) {
        self.sweep_pictures();
        let images = &mut self.media.images;
        let picture = opened
            .and_then(|it| Picture::new(it, url, images).map_err(|cause| cannot_show(url, cause)))
            .inspect_err(|error| self.warn(error.to_string()))
            .ok();
        if let Some(picture) = &picture {
            self.media.growth += picture.byte_size();
            self.media.images.finish(url, picture.clone());
            (self.painting.last, self.media.looked_ahead) = (None, None);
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
