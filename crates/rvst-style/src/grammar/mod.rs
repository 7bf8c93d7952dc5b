//! The grammar of each kind of value: how it is read, written and interpolated.
//!
//! Tokens are parsed straight into computed values. The [`Context`] notes what a value drew on, so
//! a value that drew on nothing is parsed only once.

mod anchor;
mod border_image;
mod boxes;
mod calc_size;
mod color;
mod color_functions;
mod combinators;
mod content;
mod context;
mod effects;
mod font;
mod font_variants;
mod gradient;
mod grid;
mod image;
mod math;
mod matrix;
mod motion;
mod numeric;
mod offset_path;
mod shape_commands;
mod shapes;
mod svg;
mod terminal;
mod text;
mod timeline;
mod transform;
mod units;

pub(crate) use anchor::*;
pub(crate) use border_image::*;
pub(crate) use boxes::*;
pub(crate) use color::*;
pub(crate) use combinators::*;
pub(crate) use content::*;
pub(crate) use context::*;
pub(crate) use effects::*;
pub(crate) use font::*;
pub(crate) use font_variants::*;
pub(crate) use image::*;
pub(crate) use math::{Kind, scalar};
pub(crate) use motion::*;
pub(crate) use numeric::*;
pub(crate) use offset_path::*;
pub(crate) use shapes::*;
pub(crate) use svg::*;
pub(crate) use terminal::{LineStyle, Opacity};
pub(crate) use text::*;
pub(crate) use timeline::*;
pub(crate) use transform::*;

use crate::syntax::Input;
use crate::values::AbsoluteColor;

/// One kind of value.
pub(crate) trait Grammar {
    type Value: Clone + PartialEq;

    /// Reads a value from the front of the input. After a failure the input may be anywhere.
    fn parse(input: &mut Input, cx: &Context) -> Option<Self::Value>;

    fn write(value: &Self::Value) -> String;

    /// The weighted sum of two values, unless they can only be swapped.
    fn mix(_from: &Self::Value, _to: &Self::Value, _weights: Weights) -> Option<Self::Value> {
        None
    }

    /// Replaces `currentcolor`.
    fn resolve_current(_value: &mut Self::Value, _current: &AbsoluteColor) {}
}

impl Input<'_> {
    /// Reads a value, or consumes nothing.
    pub(crate) fn parse<G: Grammar>(&mut self, cx: &Context) -> Option<G::Value> {
        self.attempt(|input| G::parse(input, cx))
    }

    /// Reads a value that is all of the input.
    pub(crate) fn only<G: Grammar>(mut self, cx: &Context) -> Option<G::Value> {
        let value = G::parse(&mut self, cx)?;
        self.finish(value)
    }
}

/// How two values are put together.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Weights {
    /// This far from the first to the second.
    At(f32),
    /// The second on top of the first; lists are joined.
    Add,
    /// Their sum, item by item.
    Accumulate,
}

impl Weights {
    pub(crate) fn factors(self) -> (f32, f32) {
        match self {
            Self::At(progress) => (1.0 - progress, progress),
            _ => (1.0, 1.0),
        }
    }

    pub(crate) fn number(self, from: f32, to: f32) -> f32 {
        let (first, second) = self.factors();
        let sum = f64::from(from) * f64::from(first) + f64::from(to) * f64::from(second);
        if from == to && matches!(self, Self::At(_)) { from } else { math::finite(sum as f32) }
    }

    /// Like `number`, for factors whose neutral value is one.
    pub(crate) fn factor(self, from: f32, to: f32) -> f32 {
        self.number(from, to) - if matches!(self, Self::At(_)) { 0.0 } else { 1.0 }
    }
}
