//! The boxes that wait for each step, ordered by depth so that no step walks the clean tree.

use super::{BoxId, BoxTree, State};

/// Boxes by their depth.
#[derive(Default)]
pub(crate) struct DepthQueue {
    levels: Vec<Vec<BoxId>>,
    /// No level before this one holds anything.
    low: usize,
    /// Nor does this one or any after it.
    high: usize,
}

impl DepthQueue {
    pub fn push(&mut self, depth: u16, id: BoxId) {
        let depth = usize::from(depth);
        if depth >= self.levels.len() {
            self.levels.resize_with(depth + 1, Vec::new);
        }
        self.levels[depth].push(id);
        self.low = self.low.min(depth);
        self.high = self.high.max(depth + 1);
    }

    pub fn is_empty(&self) -> bool {
        self.low >= self.high
    }

    fn pop(&mut self, deepest: bool) -> Option<(usize, BoxId)> {
        while self.low < self.high {
            let depth = if deepest { self.high - 1 } else { self.low };
            if let Some(id) = self.levels[depth].pop() {
                return Some((depth, id));
            }
            self.levels[depth].shrink_to(64);
            if deepest {
                self.high -= 1;
            } else {
                self.low += 1;
            }
        }
        (self.low, self.high) = (0, 0);
        None
    }
}

#[derive(Default)]
pub(crate) struct Queues {
    children: DepthQueue,
    summary: DepthQueue,
    layout: DepthQueue,
    placing: DepthQueue,
    overflow: DepthQueue,
}

impl Queues {
    fn of(&mut self, step: State) -> &mut DepthQueue {
        match step {
            State::NEEDS_CHILDREN => &mut self.children,
            State::NEEDS_SUMMARY => &mut self.summary,
            State::NEEDS_LAYOUT => &mut self.layout,
            State::NEEDS_PLACING => &mut self.placing,
            _ => &mut self.overflow,
        }
    }

    pub fn is_empty(&self) -> bool {
        let all = [&self.children, &self.summary, &self.layout, &self.placing, &self.overflow];
        all.into_iter().all(DepthQueue::is_empty)
    }
}

impl BoxTree {
    /// Queues a box for the step that one `NEEDS_` flag names.
    #[inline]
    pub(crate) fn request(&mut self, id: BoxId, step: State) {
        debug_assert!(step.bits().is_power_of_two(), "a queue is for one step");
        if !self[id].has(step) {
            self[id].state.insert(step);
            let depth = self[id].depth;
            self.queues.of(step).push(depth, id);
        }
    }

    /// The next box for a step. Building and placing go from the top down, the rest upwards.
    pub(crate) fn next_for(&mut self, step: State) -> Option<BoxId> {
        let deepest = !step.intersects(State::NEEDS_CHILDREN | State::NEEDS_PLACING);
        loop {
            let (depth, id) = self.queues.of(step).pop(deepest)?;
            // An entry outlives a box that is dropped or that changes its depth.
            if self[id].has(step) && usize::from(self[id].depth) == depth {
                self[id].state.remove(step);
                return Some(id);
            }
        }
    }

    /// Gives a box another depth, and keeps its place in the queues.
    pub(crate) fn set_depth(&mut self, id: BoxId, depth: u16) {
        self[id].depth = depth;
        for step in (self[id].state & State::QUEUED).iter() {
            self.queues.of(step).push(depth, id);
        }
    }
}
