//! Finds the SVG elements that need work of their own without walking the tree.

use rustc_hash::FxHashSet;
use rvst_core::NodeId;

use crate::{Document, Namespace, NodeKind, atom};

#[derive(Default)]
pub(crate) struct SvgIndex {
    foreign_objects: FxHashSet<NodeId>,
    animations: FxHashSet<NodeId>,
}

impl SvgIndex {
    /// The set that a node belongs in, if any.
    #[inline]
    pub fn set_for(&mut self, kind: &NodeKind) -> Option<&mut FxHashSet<NodeId>> {
        let NodeKind::Element(element) = kind else { return None };
        match element.name {
            _ if element.namespace != Namespace::Svg => None,
            atom!("foreignObject") => Some(&mut self.foreign_objects),
            atom!("animate")
            | atom!("animateMotion")
            | atom!("animateTransform")
            | atom!("set") => Some(&mut self.animations),
            _ => None,
        }
    }
}

impl Document {
    /// Every `foreignObject`, in no order.
    pub fn foreign_objects(&self) -> impl Iterator<Item = NodeId> + '_ {
        self.svg.foreign_objects.iter().copied()
    }

    /// Every element of SMIL, in no order.
    pub fn animation_elements(&self) -> impl Iterator<Item = NodeId> + '_ {
        self.svg.animations.iter().copied()
    }
}
