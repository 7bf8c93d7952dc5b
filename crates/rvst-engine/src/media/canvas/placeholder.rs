//! Carries the pixels of an `OffscreenCanvas`, in any realm, to the element that it controls.
//!
//! <https://html.spec.whatwg.org/multipage/canvas.html#offscreencanvas-placeholder>

use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};

use rvst_display_list::PixelRect;
use rvst_protocol::Message;
use rvst_render_cpu::Pixmap;

use super::Canvas;
use crate::{Engine, Waker};

/// Every realm's, by their numbers.
static LINKS: Mutex<Vec<(u32, Weak<Link>)>> = Mutex::new(Vec::new());

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

struct Commit {
    whole: PixelRect,
    changed: PixelRect,
    pixels: Option<Pixmap>,
}

struct Link {
    /// What the placeholder has not taken yet. A later commit takes it in, so it never piles up.
    unread: Mutex<Option<Commit>>,
    waker: Waker,
}

/// The links that end at this realm's canvases, by their handles.
#[derive(Default)]
pub(super) struct Placeholders(Vec<(u32, Arc<Link>)>);

impl Placeholders {
    pub fn add(&mut self, handle: u32, waker: Waker) -> u32 {
        static NEXT: AtomicU32 = AtomicU32::new(1);
        let (number, link) =
            (NEXT.fetch_add(1, Ordering::Relaxed), Arc::new(Link { unread: None.into(), waker }));
        let mut links = lock(&LINKS);
        links.retain(|(_, link)| link.strong_count() > 0);
        links.push((number, Arc::downgrade(&link)));
        self.0.push((handle, link));
        number
    }

    pub fn release(&mut self, handle: u32) {
        self.0.retain(|(own, _)| *own != handle);
    }
}

impl Canvas {
    pub(super) fn commit(&mut self, number: u32) {
        let link =
            lock(&LINKS).iter().find(|(own, _)| *own == number).and_then(|it| it.1.upgrade());
        let Some(link) = link else { return };
        let mut unread = lock(&link.unread);
        let earlier = unread.take().map(|it| it.changed).unwrap_or_default();
        let changed = std::mem::take(&mut self.uncommitted).union(earlier).intersect(self.area);
        *unread = Some(Commit { whole: self.area, changed, pixels: self.read(changed) });
        drop(unread);
        (link.waker)();
    }
}

impl Engine {
    /// Gives placeholders what has been committed to them.
    pub(crate) fn take_commits(&mut self) {
        let links = self.media.canvases.placeholders.0.iter();
        let commits =
            links.filter_map(|(handle, link)| Some((*handle, lock(&link.unread).take()?)));
        for (handle, Commit { whole, changed, pixels }) in commits.collect::<Vec<_>>() {
            let Some(canvas) = self.media.canvases.by_handle.get_mut(&handle) else { continue };
            if canvas.area != whole {
                canvas.resize(whole.width(), whole.height());
            }
            pixels.inspect(|pixels| canvas.write(changed.left, changed.top, pixels));
            self.emit(Message::Committed(handle, whole.width(), whole.height()));
        }
    }
}
