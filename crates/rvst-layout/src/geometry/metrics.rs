//! The `offset`, `client` and `scroll` measures of CSSOM View, before they are rounded.

use rvst_core::{NodeId, Point, Rect, Size};
use rvst_style::values::Position;
use rvst_tree::{Document, atom};

use crate::tree::State;
use crate::{BoxFlags, BoxId, BoxKind, BoxTree};

impl BoxTree {
    /// The corner of a box on the page, without scrolling and transforms.
    fn page_origin(&self, id: BoxId) -> Point {
        let chain = std::iter::once(id).chain(self.containers(id));
        chain.fold(Point::ZERO, |sum, each| {
            sum + self[each].rect.origin() + self.sticky_offset(each)
        })
    }

    /// Where an inline box's first fragment is; the corner of any other box.
    fn first_corner(&self, id: BoxId) -> Point {
        let first = (self[id].kind == BoxKind::Inline)
            .then(|| self.inline_rects(id).first().map(|rect| rect.origin()));
        self.page_origin(id) + first.flatten().unwrap_or(Point::ZERO)
    }

    /// `offsetParent`.
    pub fn offset_parent(&self, document: &Document, id: BoxId) -> Option<NodeId> {
        let own = &self[id];
        let body = document.body();
        if Some(own.node) == body || self.is_fixed_to_viewport(id) {
            return None;
        }
        let is_static = own.style.boxes.position == Position::Static;
        let needed =
            if own.is(BoxFlags::FIXED) { State::CONTAINS_FIXED } else { State::CONTAINS_ABSOLUTE };
        let mut ancestors = std::iter::successors(document.parent_or_host(own.node), |&each| {
            document.parent_or_host(each)
        });
        ancestors.find(|&node| {
            let (Some(outer), Some(element)) = (self.box_of(node), document.element(node)) else {
                return false;
            };
            let is_table_part = matches!(element.name, atom!("td") | atom!("th") | atom!("table"));
            self[outer].has(needed) || Some(node) == body || (is_static && is_table_part)
        })
    }

    /// `offsetLeft`, `offsetTop`, `offsetWidth` and `offsetHeight`.
    pub fn offset_rect(&self, document: &Document, id: BoxId) -> Rect {
        let own = &self[id];
        let parent = self.offset_parent(document, id).and_then(|parent| self.box_of(parent));
        let counts = |&parent: &BoxId| {
            Some(self[parent].node) != document.body() || self[parent].has(State::CONTAINS_ABSOLUTE)
        };
        let origin = parent.filter(counts).map_or(Point::ZERO, |parent| {
            self.first_corner(parent) + self[parent].padding_box().origin()
        });
        let at = if Some(own.node) == document.body() {
            Point::ZERO
        } else {
            self.first_corner(id) - origin
        };
        Rect::new(at.x, at.y, own.rect.width, own.rect.height)
    }

    /// `clientLeft`, `clientTop`, `clientWidth` and `clientHeight`.
    pub fn client_rect(&self, id: BoxId) -> Rect {
        match self[id].kind {
            BoxKind::Inline => Rect::default(),
            BoxKind::Table => self[id].border_box(),
            _ => self[id].padding_box(),
        }
    }

    /// `scrollWidth` and `scrollHeight`.
    pub fn scroll_size(&self, id: BoxId) -> Size {
        let own = &self[id];
        match own.kind {
            BoxKind::Inline => Size::default(),
            _ => self.reachable(id, own.overflow).size(),
        }
    }

    /// The used `grid-template-columns` and `grid-template-rows` of a grid container, as CSS.
    pub fn grid_tracks(&self, id: BoxId) -> Option<(String, String)> {
        let (rare, grid) = (self[id].rare.as_ref()?, &self[id].style.grid);
        let tracks = rare.tracks.as_ref()?;
        let subgrid = |axis: usize| {
            let list = [&grid.grid_template_columns, &grid.grid_template_rows][axis].as_ref()?;
            Some(rare.inherited[axis].as_ref().filter(|_| list.subgrid)?.write(list))
        };
        Some((
            subgrid(0).unwrap_or_else(|| tracks.grid_template_columns(1.0)),
            subgrid(1).unwrap_or_else(|| tracks.grid_template_rows(1.0)),
        ))
    }
}
