//! What a value may draw on while it is computed.

use std::cell::Cell;

use rvst_core::{NodeId, Size, Viewport};
use rvst_tree::{Document, Element};

use crate::values::Name;
use crate::{ComputedStyle, FallbackMetrics, Font, FontMetrics, MeasureFont};

bitflags::bitflags! {
    /// What a value or a style drew on, besides its declarations.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub(crate) struct Uses: u16 {
        /// The element's other properties, or those that it inherits.
        const STYLE = 1 << 0;
        const VIEWPORT = 1 << 1;
        /// The display's scale or colour scheme.
        const DISPLAY = 1 << 2;
        const ROOT_FONT = 1 << 3;
        const FONT_METRICS = 1 << 4;
        const CONTAINER = 1 << 5;
        const ATTRIBUTES = 1 << 6;
        /// A property of the parent that is not inherited by default.
        const PARENT_BOX = 1 << 7;
        /// The element's place among its siblings.
        const SIBLINGS = 1 << 8;
    }
}

bitflags::bitflags! {
    /// What only some properties take in a length.
    #[derive(Clone, Copy, Default)]
    pub(crate) struct Operands: u8 {
        const ANCHOR = 1 << 0;
        const ANCHOR_SIZE = 1 << 1;
        const SIZE = 1 << 2;
    }
}

/// Everything outside an element's own style.
#[derive(Clone, Copy)]
pub(crate) struct StyleContext<'a> {
    pub viewport: Viewport,
    /// The font of the root element; none while that element itself is styled.
    pub root_font: Option<&'a Font>,
    pub measure: &'a dyn Fn(&Font) -> FontMetrics,
    /// The size that container units refer to; the viewport's without it.
    pub container: Option<&'a dyn Fn() -> Size>,
    pub element: Option<&'a Element>,
    /// Where that element is.
    pub place: Option<(&'a Document, NodeId)>,
    pub definitions: Option<&'a crate::sheet::Definitions>,
}

impl StyleContext<'_> {
    /// Those of a value that belongs to no element.
    pub fn detached(viewport: Viewport) -> Self {
        let measure = &|font: &Font| FallbackMetrics.measure(font);
        Self {
            viewport,
            root_font: None,
            measure,
            container: None,
            element: None,
            place: None,
            definitions: None,
        }
    }
}

pub(crate) struct Context<'a> {
    /// The style so far. A property that has not been applied yet still has its inherited value,
    /// which is what `font-size: 2em`, `font-weight: bolder` and `color: currentcolor` need.
    style: &'a ComputedStyle,
    around: &'a StyleContext<'a>,
    base_url: &'a str,
    uses: Cell<Uses>,
    /// Whether the length being read runs downwards, so that a `cell` is a row.
    pub is_vertical: Cell<bool>,
    /// What an absolute length is multiplied by.
    pub zoom: Cell<f32>,
    pub operands: Cell<Operands>,
}

impl<'a> Context<'a> {
    pub fn new(style: &'a ComputedStyle, around: &'a StyleContext<'a>, base_url: &'a str) -> Self {
        Self {
            style,
            around,
            base_url,
            uses: Cell::default(),
            is_vertical: Cell::default(),
            zoom: Cell::new(1.0),
            operands: Cell::default(),
        }
    }

    /// Reads a length that may hold these operands too.
    pub fn allowing<T>(&self, operands: Operands, read: impl FnOnce() -> T) -> T {
        let outer = self.operands.replace(self.operands.get() | operands);
        let value = read();
        self.operands.set(outer);
        value
    }

    /// Runs `work` with initial values for everything, as when only validity matters.
    pub fn detached<T>(base_url: &str, work: impl FnOnce(&Context) -> T) -> T {
        let around = StyleContext::detached(Viewport::default());
        work(&Context::new(&ComputedStyle::initial(), &around, base_url))
    }

    /// Reads a length that runs downwards.
    pub fn vertically<T>(&self, read: impl FnOnce() -> T) -> T {
        let outer = self.is_vertical.replace(true);
        let value = read();
        self.is_vertical.set(outer);
        value
    }

    /// What has been drawn on since the last call.
    pub fn take_uses(&self) -> Uses {
        self.uses.take()
    }

    pub fn style(&self) -> &'a ComputedStyle {
        self.uses.set(self.uses.get() | Uses::STYLE);
        self.style
    }

    /// The surroundings, for the stated purpose.
    pub fn around(&self, purpose: Uses) -> &'a StyleContext<'a> {
        self.uses.set(self.uses.get() | purpose);
        self.around
    }

    /// `sibling-count()`, or else `sibling-index()`.
    ///
    /// <https://drafts.csswg.org/css-values-5/#tree-counting>
    pub fn count_siblings(&self, all: bool) -> usize {
        let Some((document, node)) = self.around(Uses::SIBLINGS).place else { return 1 };
        let siblings =
            document.parent(node).into_iter().flat_map(|parent| document.children(parent));
        let others = siblings.take_while(|&each| all || each != node).filter(|&each| each != node);
        others.filter(|&each| document.element(each).is_some()).count() + 1
    }

    /// The absolute form of an address. One within the document stays as it is.
    pub fn resolve_url(&self, address: &Name) -> Name {
        if address.is_empty() || address.starts_with('#') || address.starts_with("data:") {
            return address.clone();
        }
        resolve_url(self.base_url, address)
    }
}

pub(crate) fn resolve_url(base: &str, address: &str) -> Name {
    let resolved = url::Url::parse(base).and_then(|base| base.join(address));
    resolved.map_or_else(|_| address.into(), |url| url.as_str().into())
}
