//! Scrollbars that `::-webkit-scrollbar` styles. They take room between the padding and the border.
//!
//! <https://drafts.csswg.org/css-overflow-3/#scrollbar-layout>

use rvst_core::{Medium, NodeId, Rect, Sides};
use rvst_style::values::{Display, Overflow, Resize, ScrollbarGutter, ScrollbarWidth, Sizing};
use rvst_style::{ComputedStyle, ScrollbarPart as Part, ScrollbarState as State, StyleEngine};

use crate::units::resolve_auto;
use crate::{BoxFlags, BoxKind, LayoutBox};

/// The size of a part whose style gives none.
const DEFAULT_SIZE: f32 = 15.0;

/// The measures of one bar. Pairs are for its start and its end.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct BarMetrics {
    pub thickness: f32,
    pub buttons: [f32; 2],
    pub margins: [f32; 2],
    pub min_thumb: f32,
}

/// Pairs are for the horizontal bar and the vertical one.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct StyledBars {
    /// The element whose rules style them.
    pub source: NodeId,
    pub metrics: [BarMetrics; 2],
    pub shown: [bool; 2],
    gutter: ScrollbarGutter,
}

fn length_of(style: &ComputedStyle, is_height: bool) -> f32 {
    let fixed = |size: &Sizing| match size {
        Sizing::Length(length) => length.as_length(),
        _ => None,
    };
    let size = &style.size;
    let [given, least, most] = match is_height {
        true => [&size.height, &size.min_height, &size.max_height],
        false => [&size.width, &size.min_width, &size.max_width],
    }
    .map(fixed);
    let length = given.unwrap_or(DEFAULT_SIZE).min(most.unwrap_or(f32::MAX));
    if style.boxes.display == Display::None {
        0.0
    } else {
        length.max(least.unwrap_or(0.0)).floor()
    }
}

impl BarMetrics {
    fn new(styles: &StyleEngine, node: NodeId, vertical: bool) -> Option<Self> {
        let axis = if vertical { State::VERTICAL } else { State::HORIZONTAL };
        let style = |part, state| styles.scrollbar_style(node, part, axis | state);
        let length = |part, state| style(part, state).map_or(0.0, |it| length_of(it, vertical));
        let margins = style(Part::Track, State::empty()).map(|track| {
            let sides = &track.spacing;
            match vertical {
                true => [&sides.margin_top, &sides.margin_bottom],
                false => [&sides.margin_left, &sides.margin_right],
            }
            .map(|margin| resolve_auto(margin, 0.0).unwrap_or(0.0))
        });
        Some(Self {
            thickness: length_of(style(Part::Bar, State::empty())?, !vertical),
            buttons: [State::START, State::END].map(|end| length(Part::Button, end)),
            margins: margins.unwrap_or_default(),
            min_thumb: length(Part::Thumb, State::empty()),
        })
    }
}

impl StyledBars {
    /// As in Chromium, `scrollbar-width` and `scrollbar-color` turn these styles off.
    pub fn new(styles: &StyleEngine, source: NodeId, style: &ComputedStyle) -> Option<Box<Self>> {
        let metrics = [false, true].map(|vertical| BarMetrics::new(styles, source, vertical));
        let is_standard = style.scroll.scrollbar_width != ScrollbarWidth::Auto
            || style.ui.scrollbar_color.value().is_some();
        // A terminal's bar is one cell wide or is not there.
        let fits = !Medium::is_terminal() || metrics[1].is_some_and(|bar| bar.thickness == 0.0);
        let thickness =
            |bar: BarMetrics| if Medium::is_terminal() { BarMetrics::default() } else { bar };
        (metrics != [None; 2] && fits && !is_standard).then(|| {
            Box::new(Self {
                source,
                metrics: metrics.map(|bar| bar.map(thickness).unwrap_or_default()),
                shown: [style.boxes.overflow_x, style.boxes.overflow_y]
                    .map(|overflow| overflow == Overflow::Scroll),
                gutter: style.scroll.scrollbar_gutter,
            })
        })
    }

    pub fn thickness(&self, vertical: bool) -> f32 {
        let axis = usize::from(vertical);
        if self.shown[axis] { self.metrics[axis].thickness } else { 0.0 }
    }
}

impl LayoutBox {
    #[inline]
    pub(crate) fn styled_bars(&self) -> Option<&StyledBars> {
        let bars = self.rare.as_ref()?.styled_bars.as_deref();
        bars.filter(|_| !self.is(BoxFlags::COLLAPSED_BORDERS))
    }

    /// The element whose `::-webkit-scrollbar` rules style its bars.
    pub fn scrollbar_source(&self) -> Option<NodeId> {
        self.styled_bars().map(|bars| bars.source)
    }

    /// Takes new styles, and keeps the bars that overflow has brought. Returns whether they differ.
    pub(crate) fn set_styled_bars(
        &mut self,
        mut new: Option<Box<StyledBars>>,
        shown: [bool; 2],
    ) -> bool {
        let overflows = [self.style.boxes.overflow_x, self.style.boxes.overflow_y];
        if let Some(new) = &mut new {
            new.shown = [0, 1]
                .map(|axis| new.shown[axis] || (shown[axis] && overflows[axis] == Overflow::Auto));
        }
        let differs = new.as_deref() != self.rare.as_ref().and_then(|it| it.styled_bars.as_deref());
        if differs {
            self.rare_mut().styled_bars = new;
        }
        differs
    }

    pub(crate) fn shown_bars(&self) -> [bool; 2] {
        self.styled_bars().map_or([false; 2], |bars| bars.shown)
    }

    /// Whether its vertical bar, and the corner that resizes it, are on the left.
    pub fn has_bar_on_left(&self) -> bool {
        self.is_rtl() && !self.mode.is_vertical() && self.kind != BoxKind::Viewport
    }

    /// The part of `border` that is room for scrollbars.
    #[inline]
    pub fn scrollbar_gutter(&self) -> Sides<f32> {
        let Some(bars) = self.styled_bars() else { return Sides::default() };
        let (near, far) = match bars.gutter {
            ScrollbarGutter::Auto => (bars.thickness(true), 0.0),
            ScrollbarGutter::Stable => (bars.metrics[1].thickness, 0.0),
            ScrollbarGutter::StableBothEdges => {
                (bars.metrics[1].thickness, bars.metrics[1].thickness)
            }
        };
        let (left, right) = if self.has_bar_on_left() { (near, far) } else { (far, near) };
        Sides { top: 0.0, right, bottom: bars.thickness(false), left }
    }

    /// The square where styled bars meet, or which one of them leaves for the resizer.
    pub fn scrollbar_corner(&self) -> Option<Rect> {
        let bars = self.styled_bars()?;
        let (width, height) = (bars.thickness(true), bars.thickness(false));
        let resizes = self.style.boxes.resize != Resize::None;
        let (width, height) = match (width > 0.0, height > 0.0) {
            (true, true) => (width, height),
            (false, false) if resizes => (DEFAULT_SIZE, DEFAULT_SIZE),
            _ if resizes => (width.max(height), width.max(height)),
            _ => return None,
        };
        let outer = self.padding_box().inset(self.scrollbar_gutter().map(|side| -side));
        let x = if self.has_bar_on_left() { outer.x } else { outer.right() - width };
        Some(Rect::new(x, outer.bottom() - height, width, height))
    }

    /// The bars that its overflow calls for, if they are not those that it has.
    pub(crate) fn bars_to_show(&self, may_remove: bool) -> Option<[bool; 2]> {
        let bars = self.styled_bars()?;
        let range = self.scroll_range();
        // Each of two bars may be there only for the room that the other takes.
        let hold_each_other = bars.shown == [true; 2]
            && range.width <= bars.thickness(true)
            && range.height <= bars.thickness(false);
        let wants = |overflow, spare: f32, shown| match overflow {
            Overflow::Auto if shown && !may_remove => true,
            Overflow::Auto => spare > 0.0 && !hold_each_other,
            _ => shown,
        };
        let wanted = [
            wants(self.style.boxes.overflow_x, range.width, bars.shown[0]),
            wants(self.style.boxes.overflow_y, range.height, bars.shown[1]),
        ];
        (wanted != bars.shown).then_some(wanted)
    }
}
