//! Decoded pixels that the app's thread and the renderers share.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use vello_cpu::Pixmap;

/// Premultiplied RGBA pixels that never change. Two bitmaps are equal when they are the same one.
#[derive(Clone, Debug)]
pub struct Bitmap {
    id: u64,
    pixmap: Arc<Pixmap>,
}

fn next_id() -> u64 {
    static NEXT_ID: AtomicU64 = AtomicU64::new(1);
    NEXT_ID.fetch_add(1, Ordering::Relaxed)
}

impl Bitmap {
    /// Takes over the pixels.
    pub fn new(pixmap: Pixmap) -> Self {
        Self { id: next_id(), pixmap: Arc::new(pixmap) }
    }

    /// The pixels to change, which makes it another bitmap. They are copied if a clone shares them.
    pub fn edit(&mut self) -> &mut Pixmap {
        self.id = next_id();
        Arc::make_mut(&mut self.pixmap)
    }

    /// A number that no other bitmap has, for caches.
    pub fn id(&self) -> u64 {
        self.id
    }

    /// The pixels.
    pub fn pixmap(&self) -> &Arc<Pixmap> {
        &self.pixmap
    }

    /// The width in pixels.
    pub fn width(&self) -> u16 {
        self.pixmap.width()
    }

    /// The height in pixels.
    pub fn height(&self) -> u16 {
        self.pixmap.height()
    }
}

impl PartialEq for Bitmap {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}
