//! Runs the decoding that painting asks for, and has painting look beyond the viewport.

use rvst_paint::{Assets, Page};
use rvst_protocol::Message;

use crate::Engine;

impl Engine {
    /// Starts as many jobs as there is room for, and tells script of those that have ended.
    pub(crate) fn start_decoding(&mut self) {
        for (ticket, is_sound) in self.media.images.decoding.take_settled() {
            self.emit(Message::Decoded(ticket, is_sound));
        }
        for warning in self.media.images.decoding.take_warnings() {
            self.warn(warning);
        }
        while let Some((number, job)) = self.media.images.decoding.next_job() {
            self.media.scratch += job.scratch_bytes();
            self.spawn(
                move || Ok(job.run()?),
                move |engine, decoded| {
                    if engine.media.images.decoding.finish(number, decoded) {
                        engine.painting.last = None;
                        engine.emit(Message::Repaint);
                    }
                    engine.start_decoding();
                },
            );
        }
    }

    /// Whether decoders have used much memory and are done with it.
    pub fn take_decoders_done(&mut self) -> bool {
        const WORTHWHILE_BYTES: usize = 16 << 20;
        let is_due = self.media.scratch >= WORTHWHILE_BYTES && self.media.images.decoding.is_idle();
        is_due && std::mem::take(&mut self.media.scratch) > 0
    }

    /// Starts on the pictures that are near the viewport of the latest frame.
    pub(crate) fn look_ahead(&mut self) {
        let media = &mut self.media;
        let Some((_, generation, viewport)) = self.painting.last else { return };
        if (media.lazy.is_empty() && !media.images.decoding.has_run_short())
            || media.looked_ahead.replace(generation) == Some(generation)
        {
            return;
        }
        let (document, styles, boxes) = (&self.document, &self.styles, self.layout.tree());
        let assets = Assets { text: &mut self.text, images: &mut media.images };
        for node in (Page { document, styles, boxes, viewport }).look_ahead(assets) {
            if let Some((url, waiter)) = self.media.lazy.take(node) {
                self.load_picture(url, Some(waiter));
            }
        }
        self.load_wanted_pictures();
    }
}
