//! The boxes of `foreignObject` elements, which are the only children that an `svg` has.
//!
//! SVG's geometry gives them their sizes and places, so those come from outside.

use peniko::kurbo::Affine;
use rustc_hash::FxHashMap;
use rvst_core::{NodeId, Point, Size};

use crate::solve::{Basis, ConstraintSpace, Height, Solver};
use crate::tree::{Content, State};
use crate::units::snap;
use crate::{BoxId, BoxKind, Layout};

/// Where a `foreignObject` is drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ForeignObject {
    /// The outermost `svg` around it.
    pub root: NodeId,
    /// The size of its box.
    pub size: Size,
    /// From that box's coordinates to those of the root's.
    pub transform: Affine,
}

impl Layout {
    /// Says where every `foreignObject` that is drawn lies. Returns whether another update is due.
    pub fn place_foreign_objects(&mut self, places: FxHashMap<NodeId, ForeignObject>) -> bool {
        let old = std::mem::replace(&mut self.data.foreign_objects, places);
        let (new, tree) = (&self.data.foreign_objects, &mut self.tree);
        for (node, place) in old.iter().chain(new) {
            let Some(root) =
                tree.box_of(place.root).filter(|&it| tree[it].kind == BoxKind::Replaced)
            else {
                continue;
            };
            let stays = old.get(node).map(|it| it.root) == new.get(node).map(|it| it.root);
            match tree.box_of(*node).filter(|_| stays) {
                Some(id) => {
                    let before = tree[id].rare_mut().foreign_object.replace(new[node].into());
                    if before.is_none_or(|before| before.size != new[node].size) {
                        tree.request(root, State::NEEDS_LAYOUT);
                    }
                }
                None if old.get(node) != new.get(node) || !stays => {
                    tree.request(root, State::NEEDS_CHILDREN)
                }
                None => {}
            }
        }
        !tree.queues.is_empty()
    }
}

impl Solver<'_> {
    pub(crate) fn lay_out_foreign_objects(&mut self, root: BoxId) -> Content {
        for index in 0..self.tree[root].children.len() {
            let child = self.tree[root].children[index];
            let size = self.tree[child].foreign_object().map(|it| it.size).unwrap_or_default();
            let (width, height) = (snap(size.width), snap(size.height));
            let basis = Basis { width, height: Some(height) };
            self.layout(child, ConstraintSpace { width, height: Height::Fixed(height), basis });
            self.place(child, Point::ZERO);
        }
        Content::default()
    }
}
