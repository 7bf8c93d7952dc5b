//! What the standards change in a style after the cascade, such as the `display` of a float.
//!
//! <https://drafts.csswg.org/css-display-3/#transformations>

use rvst_core::Medium;
use rvst_tree::{Namespace, NodeKind, atom};

use crate::selector::ElementRef;
use crate::values::*;
use crate::{ComputedStyle, InheritedFlags, Pseudo, Value};

bitflags::bitflags! {
    /// What else the style of an element depends on, besides its rules and its parent.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub(crate) struct Role: u16 {
        const ROOT = 1 << 0;
        const TOP_LAYER = 1 << 1;
        /// A built-in control, with a shadow tree.
        const CONTROL = 1 << 2;
        /// A part of a control that `appearance: none` removes.
        const NATIVE_PART = 1 << 3;
        /// It has content of its own, so that `display: contents` hides it.
        const REPLACED = 1 << 4;
        /// `@starting-style` applies.
        const STARTING = 1 << 5;
        /// It is styled outside an update, and so with estimated font measures.
        const ON_DEMAND = 1 << 6;
        /// A `select`, whose native look ignores `line-height`.
        const SELECT = 1 << 7;
        /// A `body`, which may style the viewport's scrollbars.
        const BODY = 1 << 8;
        /// An SVG shape, whose attributes may give its geometry.
        const SHAPE = 1 << 15;
    }
}

impl Role {
    pub(crate) fn of(element: &ElementRef, scope: rvst_core::NodeId) -> Self {
        let (document, name) = (element.document, &element.element.name);
        let in_control = || {
            matches!(
                document.node(scope).map(|root| &root.kind),
                Some(NodeKind::ShadowRoot { user_agent: true, .. })
            )
        };
        let replaced = [
            atom!("img"),
            atom!("canvas"),
            atom!("video"),
            atom!("input"),
            atom!("textarea"),
            atom!("select"),
        ];
        let mut role = Self::empty();
        role.set(Self::ROOT, element.node.parent == Some(rvst_core::NodeId::DOCUMENT));
        role.set(Self::TOP_LAYER, document.top_layer().contains(&element.id));
        role.set(Self::CONTROL, element.is_control());
        role.set(Self::BODY, element.element.is_html(&atom!("body")));
        role.set(Self::SHAPE, super::geometry::is_shape(element.element));
        role.set(Self::SELECT, element.element.is_html(&atom!("select")));
        role.set(
            Self::NATIVE_PART,
            in_control() && element.element.attribute_named("native").is_some(),
        );
        role.set(
            Self::REPLACED,
            element.element.namespace == Namespace::Html && replaced.contains(name),
        );
        role
    }
}

impl ComputedStyle {
    pub(super) fn adjust(&mut self, parent: &Self, role: Role, pseudo: Option<Pseudo>) {
        let is_on_top = role.contains(Role::TOP_LAYER) || pseudo == Some(Pseudo::Backdrop);
        if is_on_top && !self.boxes.position.is_out_of_flow() {
            self.set(&Value::position(Position::Absolute));
        }
        self.adjust_sides();
        self.adjust_display(parent, role, pseudo);
        self.adjust_writing_mode(parent);
        self.adjust_overflow();
        if pseudo == Some(Pseudo::Marker) {
            self.set(&Value::list_style_position(match parent.boxes.display {
                Display::InlineListItem => ListStylePosition::Inside,
                _ => parent.text.list_style_position,
            }));
        }
        if !self.boxes.position.is_out_of_flow() && self.has_anchor_functions() {
            self.resolve_anchors(&|_, _| None);
        }
        self.adjust_decorations();
        if parent.is_inert() && !is_on_top {
            self.set(&Value::interactivity(Interactivity::Inert));
        }
        if role.contains(Role::SELECT) && self.boxes.appearance != Appearance::None {
            self.set(&Value::line_height(LineHeight::Normal));
        }
        if role.contains(Role::CONTROL) {
            self.inherited_flags
                .set(InheritedFlags::PLAIN_CONTROL, self.boxes.appearance == Appearance::None);
        }
        if Medium::is_terminal() {
            self.fit_to_cells(pseudo);
        }
    }

    fn adjust_sides(&mut self) {
        let is_ltr = self.text.direction == Direction::Ltr;
        self.set(&Value::float(match self.boxes.float {
            _ if self.boxes.position.is_out_of_flow() => Float::None,
            side @ (Float::InlineStart | Float::InlineEnd)
                if (side == Float::InlineStart) == is_ltr =>
            {
                Float::Left
            }
            Float::InlineStart | Float::InlineEnd => Float::Right,
            side => side,
        }));
        self.set(&Value::clear(match self.boxes.clear {
            side @ (Clear::InlineStart | Clear::InlineEnd)
                if (side == Clear::InlineStart) == is_ltr =>
            {
                Clear::Left
            }
            Clear::InlineStart | Clear::InlineEnd => Clear::Right,
            side => side,
        }));
    }

    fn adjust_display(&mut self, parent: &Self, role: Role, pseudo: Option<Pseudo>) {
        self.original_display = self.boxes.display;
        let mut display = match self.boxes.display {
            _ if role.contains(Role::NATIVE_PART)
                && parent.inherited_flags.contains(InheritedFlags::PLAIN_CONTROL) =>
            {
                Display::None
            }
            Display::Contents if role.contains(Role::REPLACED) => Display::None,
            Display::Contents if role.intersects(Role::ROOT | Role::TOP_LAYER) => Display::Block,
            Display::WebkitBox if self.line_clamp().is_some() => Display::FlowRoot,
            Display::WebkitInlineBox if self.line_clamp().is_some() => Display::InlineBlock,
            display => display,
        };
        let is_item = parent.inherited_flags.contains(InheritedFlags::BLOCKIFIES)
            && pseudo != Some(Pseudo::Marker);
        if is_item || role.contains(Role::ROOT) || self.is_taken_out() {
            display = display.blockified();
        }
        self.set(&Value::display(display));
        if display != Display::Contents {
            self.inherited_flags.set(InheritedFlags::BLOCKIFIES, display.is_flex_or_grid());
        }
    }

    /// <https://drafts.csswg.org/css-writing-modes-4/#block-flow>
    fn adjust_writing_mode(&mut self, parent: &Self) {
        use Display::*;
        match self.boxes.display {
            _ if Medium::is_terminal() => self.set(&Value::writing_mode(WritingMode::HorizontalTb)),
            _ if self.text.writing_mode == parent.text.writing_mode => {}
            Inline => self.set(&Value::display(InlineBlock)),
            InlineListItem => self.set(&Value::display(InlineBlockListItem)),
            TableRow | TableRowGroup | TableHeaderGroup | TableFooterGroup | TableColumn
            | TableColumnGroup | Ruby | RubyText => {
                self.set(&Value::writing_mode(parent.text.writing_mode));
            }
            _ => {}
        }
    }

    fn is_taken_out(&self) -> bool {
        self.boxes.position.is_out_of_flow() || self.boxes.float != Float::None
    }

    /// A box scrolls along both axes or along neither.
    fn adjust_overflow(&mut self) {
        let (x, y) = (self.boxes.overflow_x, self.boxes.overflow_y);
        if x.is_scrollable() != y.is_scrollable() {
            let scrollable = |overflow| match overflow {
                Overflow::Visible => Overflow::Auto,
                Overflow::Clip => Overflow::Hidden,
                other => other,
            };
            self.set(&Value::overflow_x(scrollable(x)));
            self.set(&Value::overflow_y(scrollable(y)));
        }
    }

    fn adjust_decorations(&mut self) {
        let display = self.boxes.display;
        let is_atomic = display.is_inline_level() && !display.is_inline_box();
        if !self.decorations.is_empty() && (is_atomic || self.is_taken_out()) {
            self.decorations = [].into();
        }
        if self.decor.text_decoration_line.is_empty() || display == Display::Contents {
            return;
        }
        let pixels = |length: &LengthAuto| match length {
            AutoOr::Auto => AutoOr::Auto,
            AutoOr::Value(length) => AutoOr::Value(length.resolve(self.font.font_size)),
        };
        let own = Decoration {
            line: self.decor.text_decoration_line,
            style: self.decor.text_decoration_style,
            color: self.resolve(&self.decor.text_decoration_color),
            thickness: pixels(&self.decor.text_decoration_thickness),
            underline_offset: pixels(&self.ink.text_underline_offset),
            underline_position: self.ink.text_underline_position,
        };
        self.decorations = self.decorations.iter().cloned().chain([own]).collect();
    }
}
