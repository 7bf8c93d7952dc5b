//! What style needs from the passes after it, and what it hands to them.

use std::ops::RangeInclusive;

use rvst_core::NodeId;

use crate::values::{FontSetting, FontStyle, Name};
use crate::{Damage, Font, ScrollbarPart, ScrollbarState};

/// The measures behind `ex`, `ch`, `cap` and `lh`, in pixels at the font's size.
#[derive(Clone, Copy, Debug, PartialEq)]
#[allow(missing_docs, reason = "the fields name themselves")]
pub struct FontMetrics {
    pub x_height: f32,
    pub cap_height: f32,
    pub zero_advance: f32,
    pub normal_line_height: f32,
}

/// Measures the first available font of a style. It is asked only when such a unit is used.
pub trait MeasureFont {
    /// The font's measures.
    fn measure(&mut self, font: &Font) -> FontMetrics;
}

/// The proportions that the standard gives for when no font can be measured.
pub struct FallbackMetrics;

impl MeasureFont for FallbackMetrics {
    fn measure(&mut self, font: &Font) -> FontMetrics {
        let size = font.font_size;
        FontMetrics {
            x_height: size * 0.5,
            cap_height: size * 0.7,
            zero_advance: size * 0.5,
            normal_line_height: size * 1.2,
        }
    }
}

/// The pseudo-elements that have no node. The parts of controls are nodes in shadow trees.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Pseudo {
    /// Has a style only when it has `content` and is displayed.
    Before,
    /// Likewise.
    After,
    /// Has a style on every `display: list-item`.
    Marker,
    /// Has a style on every element of the top layer.
    Backdrop,
    /// Has a style where a rule matches; text takes that of its nearest ancestor with one.
    Selection,
    /// Has a style where a rule matches.
    FirstLine,
    /// Likewise.
    FirstLetter,
    /// A part of a scrollbar in some state. It has a style where a rule matches a scroll container.
    Scrollbar(ScrollbarPart, ScrollbarState),
    /// `::highlight()`, by the number of its name. It has a style as `::selection` does.
    Highlight(u16),
    /// Has a style on the root element during a view transition.
    ViewTransition,
    /// Likewise, by the number of its argument.
    Transition(crate::TransitionPart, u16),
}

/// An element whose style, or that of one of its pseudo-elements, changed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Restyled {
    /// The element.
    pub node: NodeId,
    /// What must be redone.
    pub damage: Damage,
}

/// One place to get a font from.
#[derive(Clone, Debug, PartialEq)]
pub enum FontSource {
    /// An absolute URL.
    Url(Name),
    /// The name of an installed font.
    Local(Name),
}

/// An `@font-face` rule. A descriptor that is absent or `auto` is none or empty.
#[derive(Clone, Debug, PartialEq)]
#[allow(missing_docs, reason = "the fields carry their CSS names")]
pub struct FontFace {
    pub family: Name,
    /// In order of preference, without the formats that cannot be read.
    pub sources: Vec<FontSource>,
    pub weight: Option<RangeInclusive<f32>>,
    pub stretch: Option<RangeInclusive<f32>>,
    pub style: Option<FontStyle>,
    pub unicode_ranges: Vec<RangeInclusive<u32>>,
    pub feature_settings: Vec<FontSetting>,
    pub variation_settings: Vec<FontSetting>,
    /// A fraction, as are the three overrides, which are of the font size.
    pub size_adjust: Option<f32>,
    pub ascent_override: Option<f32>,
    pub descent_override: Option<f32>,
    pub line_gap_override: Option<f32>,
}
