//! Reads and decodes pictures off the app's thread.

use rvst_paint::images::{Decoded, Picture, decode};
use serde::Deserialize;
use serde_json::{Value, json as object};

use crate::Engine;
use crate::services::{Answer, json};

/// What a picture with no size of its own is taken for.
const DEFAULT_SIZE: peniko::kurbo::Size = peniko::kurbo::Size::new(300.0, 150.0);
const LONGEST_SHOWN_URL: usize = 80;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) enum Request {
    /// Answers the size if the picture is at hand, and otherwise sends it in an `image` message.
    Load {
        handle: u32,
        url: String,
        density: f64,
        ticket: u32,
    },
    /// Pairs of an element and the handle that it shows.
    Attach {
        pairs: Vec<(u32, u32)>,
    },
    Release {
        handle: u32,
    },
}

pub(crate) fn serve(engine: &mut Engine, request: Request) -> Answer {
    let media = &mut engine.media;
    match request {
        Request::Load { handle, url, density, ticket } => {
            media.tickets.insert(handle, ticket);
            if let Some(picture) = media.images.cached(&url) {
                return json(engine.keep(handle, picture.with_density(density)));
            }
            engine.load_picture(url, Some((handle, density, ticket)));
        }
        Request::Attach { pairs } => media.attaching.extend(pairs),
        Request::Release { handle } => drop((
            media.pictures.remove(&handle),
            media.canvases.remove(&handle),
            media.tickets.remove(&handle),
        )),
    }
    json(())
}

impl Engine {
    fn keep(&mut self, handle: u32, picture: Picture) -> Value {
        let size = picture.natural().sized(None, None, DEFAULT_SIZE);
        self.media.pictures.insert(handle, picture);
        object!({ "width": size.width, "height": size.height })
    }

    pub(crate) fn load_wanted_pictures(&mut self) {
        for url in self.media.images.take_wanted() {
            self.load_picture(url.to_string(), None);
        }
    }

    fn load_picture(&mut self, url: String, waiter: Option<(u32, f64, u32)>) {
        let is_new = !self.media.loading.contains_key(&url);
        self.media.loading.entry(url.clone()).or_default().extend(waiter);
        if is_new {
            let (resources, address) = (self.resources.clone(), url.clone());
            let shown: String = url.chars().take(LONGEST_SHOWN_URL).collect();
            let work = move || {
                decode(&resources.read(&address)?.bytes)
                    .map_err(|cause| format!("cannot show {shown}: {cause}"))
            };
            self.spawn(work, move |engine, decoded| engine.finish_picture(&url, decoded));
        }
    }

    fn finish_picture(&mut self, url: &str, decoded: Result<Decoded, String>) {
        let picture =
            decoded.and_then(Picture::new).inspect_err(|cause| self.warn(cause.clone())).ok();
        if let Some(picture) = &picture {
            self.media.growth += picture.byte_size();
            self.media.images.finish(url, picture.clone());
            self.painting.last = None;
            self.emit("repaint", ());
        }
        for (handle, density, ticket) in self.media.loading.remove(url).unwrap_or_default() {
            if self.media.tickets.get(&handle) == Some(&ticket) {
                self.media.pictures.remove(&handle);
                let size =
                    picture.clone().map(|picture| self.keep(handle, picture.with_density(density)));
                self.emit("image", object!({ "handle": handle, "ticket": ticket, "size": size }));
            }
        }
    }
}
