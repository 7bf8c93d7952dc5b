//! The graphics in a group, kept in runs so that a change to one redoes only its own run.

use std::cell::RefCell;

use peniko::kurbo::{Affine, Rect};
use rustc_hash::FxHashMap;
use rvst_core::NodeId;
use rvst_display_list::{Item, PixelRect};

use super::Graphic;
use crate::images::Picture;

const RUN_LENGTH: usize = 64;

/// What a run drew, and the transform and the visible pixels for which it did.
pub(super) type Painted = ((Affine, PixelRect), Item);

/// What is known of some neighbours together.
pub(super) struct Run {
    bounds: Option<Rect>,
    /// Where the pointer may find each of them, in the group's coordinates.
    pub reaches: Box<[Rect]>,
    /// The same for all of them.
    pub reach: Rect,
    /// How many graphics they are, with all inside them.
    pub weight: usize,
    blends: bool,
    pub painted: RefCell<Option<Box<Painted>>>,
}

impl Run {
    fn new(graphics: &[Graphic]) -> Self {
        let counted = graphics.iter().filter(|it| !it.is_disabled());
        let bounds = counted.filter_map(|it| Some(it.transform.transform_rect_bbox(it.bounds?)));
        let weight = |graphic: &Graphic| match &graphic.kind {
            super::GraphicKind::Group(inner) => {
                1 + inner.runs.iter().map(|it| it.weight).sum::<usize>()
            }
            _ => 1,
        };
        let reaches: Box<[Rect]> = graphics.iter().map(Graphic::reach).collect();
        Self {
            bounds: bounds.reduce(|all, each| all.union(each)),
            reach: reaches.iter().copied().reduce(|all, each| all.union(each)).unwrap_or_default(),
            reaches,
            weight: graphics.iter().map(weight).sum(),
            blends: graphics.iter().any(Graphic::blends),
            painted: RefCell::default(),
        }
    }
}

/// The graphics in a group.
#[derive(Default)]
pub struct Children {
    /// From the bottom up.
    pub list: Vec<Graphic>,
    runs: Vec<Run>,
    /// Where each element is in a long list.
    positions: FxHashMap<NodeId, u32>,
    /// Whether they are the copy that a `use` shows.
    pub(super) is_instance: bool,
    /// The file that they were read from, if it is another.
    pub(super) source: Option<Picture>,
}

impl Children {
    pub(super) fn new(list: Vec<Graphic>) -> Self {
        Self::default().replaced(list, 0)
    }

    /// Other graphics, of which the first `unchanged` are those that it had.
    pub(super) fn replaced(mut self, mut list: Vec<Graphic>, unchanged: usize) -> Self {
        list.shrink_to_fit();
        self.runs.truncate(unchanged / RUN_LENGTH);
        let later = list.chunks(RUN_LENGTH).skip(self.runs.len());
        self.runs.reserve_exact(later.len());
        self.runs.extend(later.map(Run::new));
        self.positions.clear();
        if list.len() > RUN_LENGTH {
            self.positions.extend(list.iter().map(|graphic| graphic.node).zip(0..));
        }
        Self { list, ..self }
    }

    pub(super) fn position(&self, node: NodeId) -> Option<usize> {
        match self.positions.is_empty() {
            true => self.list.iter().position(|graphic| graphic.node == node),
            false => self.positions.get(&node).map(|&at| at as usize),
        }
    }

    /// Follows a change to the graphics at these positions.
    pub(super) fn changed(&mut self, positions: Vec<usize>) {
        let mut stale: Vec<_> = positions.into_iter().map(|at| at / RUN_LENGTH).collect();
        stale.sort_unstable();
        stale.dedup();
        for index in stale {
            let rest = &self.list[index * RUN_LENGTH..];
            self.runs[index] = Run::new(&rest[..rest.len().min(RUN_LENGTH)]);
        }
    }

    pub(super) fn runs(&self) -> impl Iterator<Item = (&Run, &[Graphic])> {
        self.runs.iter().zip(self.list.chunks(RUN_LENGTH))
    }

    pub(super) fn bounds(&self) -> Option<Rect> {
        self.runs.iter().filter_map(|run| run.bounds).reduce(|all, each| all.union(each))
    }

    pub(super) fn blends(&self) -> bool {
        self.runs.iter().any(|run| run.blends)
    }

    pub(super) fn reach(&self) -> Option<Rect> {
        self.runs.iter().map(|run| run.reach).reduce(|all, each| all.union(each))
    }
}
