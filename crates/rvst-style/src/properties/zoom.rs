//! `zoom`, which multiplies the lengths of an element and of all in it.
//!
//! <https://drafts.csswg.org/css-viewport/#zoom-property>

use super::{ComputedStyle, Longhand, Value};
use crate::grammar::Context;
use crate::syntax::{Input, tokenize};

/// Keeps nested factors from leaving the range of numbers.
const MOST: f32 = 1e6;

/// The products of `zoom` from the root down.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Zooms {
    /// To the element itself.
    pub effective: f32,
    /// To the root element.
    pub(crate) root: f32,
}

impl Value {
    /// The value of a longhand with each of its lengths multiplied.
    pub(crate) fn zoomed(self, id: Longhand, factor: f32) -> Self {
        if factor == 1.0 {
            return self;
        }
        let tokens =
            Some(self.write()).filter(|text| text.contains("px")).and_then(|text| tokenize(&text));
        let parse = |cx: &Context| {
            cx.zoom.set(factor);
            id.parse(&mut Input(tokens.as_ref()?), cx)
        };
        Context::detached("", parse).unwrap_or(self)
    }
}

impl ComputedStyle {
    /// Applies the element's own `zoom` to what it has inherited.
    pub(crate) fn apply_zoom(&mut self, is_root: bool) {
        if self.boxes.zoom == 1.0 {
            return;
        }
        let outer = self.zooms.effective;
        self.zooms.effective = (outer * self.boxes.zoom).clamp(1.0 / MOST, MOST);
        if is_root {
            self.zooms.root = self.zooms.effective;
        }
        for &id in Longhand::ALL.iter().filter(|id| id.is_inherited()) {
            self.set(&self.get(id).zoomed(id, self.zooms.effective / outer));
        }
    }
}
