//! Chooses when QuickJS looks for cycles: between turns, where no frame waits for it.
//!
//! Left alone it does so whenever the heap has grown by half, which is five times in the middle of
//! building one large list.
#![allow(unsafe_code, reason = "rquickjs sets the threshold only from outside a context")]

use std::cell::Cell;
use std::rc::Rc;
use std::time::Duration;

use rquickjs::{Ctx, qjs};

/// How long the app must have nothing to do before that counts as rest.
pub(crate) const REST: Duration = Duration::from_millis(40);
const MAX_POSTPONED: u32 = 16;
const MEGABYTE: usize = 1 << 20;
/// About what a node holds on to, with its share of the component around it.
const NODE_BYTES: usize = 768;

pub(crate) struct Collector {
    /// The bytes that the engine holds, which its allocator counts.
    size: Rc<Cell<usize>>,
    /// The same after the last collection.
    live: usize,
    /// Whether script has since taken hold of many pixels, which that count leaves out.
    pub(crate) holds_pictures: bool,
    /// How many nodes have left the page. They turn into garbage without the heap growing.
    pub(crate) nodes_dropped: u64,
    /// The same at the last collection.
    nodes_collected: u64,
    /// How often an overdue collection has given way to something more urgent.
    postponed: u32,
}

impl Collector {
    pub(crate) fn new(ctx: &Ctx<'_>, size: Rc<Cell<usize>>) -> Self {
        let collector = Self {
            size,
            live: 0,
            holds_pictures: false,
            nodes_dropped: 0,
            nodes_collected: 0,
            postponed: 0,
        };
        collector.bound_turns(ctx);
        collector
    }

    /// Whether a collection is worth its time once the app is at rest.
    pub(crate) fn is_wanted(&self) -> bool {
        let dropped = (self.nodes_dropped - self.nodes_collected) as usize * NODE_BYTES;
        self.holds_pictures || self.size.get() + dropped > self.live + self.live / 4 + 8 * MEGABYTE
    }

    /// Whether it cannot wait for that, as in an animation that never ends.
    /// A waiting message goes first, but not for ever.
    pub(crate) fn must_run(&mut self, is_message_waiting: bool) -> bool {
        let is_overdue = self.holds_pictures || self.size.get() > self.live * 2 + 16 * MEGABYTE;
        self.postponed += u32::from(is_overdue);
        is_overdue && (!is_message_waiting || self.postponed > MAX_POSTPONED)
    }

    pub(crate) fn collect(&mut self, ctx: &Ctx<'_>) {
        ctx.run_gc();
        self.nodes_collected = self.nodes_dropped;
        (self.live, self.holds_pictures, self.postponed) = (self.size.get(), false, 0);
        self.bound_turns(ctx);
    }

    /// Leaves the engine's own trigger for a turn that makes garbage without end.
    fn bound_turns(&self, ctx: &Ctx<'_>) {
        let threshold = self.live * 2 + 192 * MEGABYTE;
        // SAFETY: the context is alive and on this thread, and the call only stores a number.
        unsafe { qjs::JS_SetGCThreshold(qjs::JS_GetRuntime(ctx.as_raw().as_ptr()), threshold as _) }
    }
}
