//! The styles of one document.

use std::rc::Rc;

use rvst_core::{NodeId, NodeMap, Size, Viewport};
use rvst_tree::{Document, Journal};

use crate::{ComputedStyle, FontFace, MeasureFont, Pseudo, Restyled};

/// Keeps the computed style of every displayed element up to date.
#[derive(Default)]
pub struct StyleEngine {
    styles: NodeMap<Rc<ComputedStyle>>,
}

impl StyleEngine {
    /// Restyles what the journal, the viewport, the sheets and running animations have touched.
    ///
    /// Parents come before their children, and each element whose values changed is listed, also
    /// where it only inherits the change. An element that had no style comes with
    /// `Damage::Rebuild`, and stands for its descendants.
    pub fn update(
        &mut self,
        _document: &Document,
        _journal: &Journal,
        _viewport: &Viewport,
        _fonts: &mut dyn MeasureFont,
    ) -> Vec<Restyled> {
        Vec::new()
    }

    /// The style of an element. Text has none, nor has anything inside `display: none`.
    #[inline]
    pub fn style(&self, node: NodeId) -> Option<&Rc<ComputedStyle>> {
        self.styles.get(node)
    }

    /// The style of a pseudo-element, if it exists.
    pub fn pseudo_style(&self, _node: NodeId, _pseudo: Pseudo) -> Option<&Rc<ComputedStyle>> {
        None
    }

    /// The `@font-face` rules in force. The list is the same allocation until it changes.
    pub fn font_faces(&self) -> Rc<[FontFace]> {
        Rc::new([])
    }

    /// Has the next update measure `ex`, `ch`, `cap` and `lh` again.
    pub fn fonts_changed(&mut self) {}

    /// Reads the content box size of each query container after layout. If this returns true, a
    /// size that styles depend on changed: update and lay out again.
    pub fn set_container_sizes(&mut self, _size_of: impl FnMut(NodeId) -> Option<Size>) -> bool {
        false
    }
}
