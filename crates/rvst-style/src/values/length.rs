//! Lengths, percentages and the sizes built from them.

use std::rc::Rc;

/// A length that may still depend on a size that only layout knows.
#[derive(Clone, Debug, PartialEq)]
pub enum LengthPercentage {
    Length(f32),
    /// A fraction: `50%` is 0.5.
    Percent(f32),
    Calc(Rc<Calc>),
}

/// What is left of a math function once every unit but `%` is resolved.
#[derive(Clone, Debug, PartialEq)]
pub enum Calc {
    Linear {
        length: f32,
        percent: f32,
    },
    Sum(Vec<Calc>),
    Scaled(Box<Calc>, f32),
    Min(Vec<Calc>),
    Max(Vec<Calc>),
    /// The expression of a property that takes no negative value.
    NonNegative(Box<Calc>),
    /// Stands for a length until layout has found the anchor.
    Anchor(Rc<super::AnchorFunction>),
    /// `size` in `calc-size()`.
    Size,
}

impl Calc {
    /// The length, given what `100%` is.
    pub fn resolve(&self, basis: f32) -> f32 {
        let each = |term: &Calc| term.resolve(basis);
        match self {
            Self::Linear { length, percent } => length + percent * basis,
            Self::Sum(terms) => terms.iter().map(each).sum(),
            Self::Scaled(term, factor) => each(term) * factor,
            Self::Min(terms) => terms.iter().map(each).fold(f32::MAX, f32::min),
            Self::Max(terms) => terms.iter().map(each).fold(f32::MIN, f32::max),
            Self::NonNegative(term) => each(term).max(0.0),
            Self::Anchor(function) => function.fallback.as_ref().map_or(0.0, each),
            Self::Size => 0.0,
        }
    }

    /// Whether any operand passes the test.
    pub(crate) fn any(&self, test: fn(&Self) -> bool) -> bool {
        match self {
            Self::Sum(terms) | Self::Min(terms) | Self::Max(terms) => {
                terms.iter().any(|term| term.any(test))
            }
            Self::Scaled(term, _) | Self::NonNegative(term) => term.any(test),
            operand => test(operand),
        }
    }

    /// The expression with each operand replaced, unless one cannot be.
    pub(crate) fn replace(&self, new: &dyn Fn(&Self) -> Option<Self>) -> Option<Self> {
        let all =
            |terms: &[Self]| terms.iter().map(|term| term.replace(new)).collect::<Option<_>>();
        Some(match self {
            Self::Sum(terms) => Self::Sum(all(terms)?),
            Self::Min(terms) => Self::Min(all(terms)?),
            Self::Max(terms) => Self::Max(all(terms)?),
            Self::Scaled(term, factor) => Self::Scaled(term.replace(new)?.into(), *factor),
            Self::NonNegative(term) => Self::NonNegative(term.replace(new)?.into()),
            operand => new(operand)?,
        })
    }

    pub(crate) fn with_size(&self, size: &Self) -> Self {
        let new =
            |operand: &Self| Some(if *operand == Self::Size { size } else { operand }.clone());
        self.replace(&new).unwrap_or(Self::Size)
    }

    /// The expression as a plain length, if it holds no percentage.
    pub(crate) fn simplified(self) -> LengthPercentage {
        match self.any(|operand| !matches!(operand, Self::Linear { percent: 0.0, .. })) {
            true => LengthPercentage::Calc(Rc::new(self)),
            false => LengthPercentage::Length(self.resolve(0.0)),
        }
    }
}

impl LengthPercentage {
    pub const ZERO: Self = Self::Length(0.0);

    /// The length, given what `100%` is.
    #[inline]
    pub fn resolve(&self, basis: f32) -> f32 {
        match self {
            Self::Length(length) => *length,
            Self::Percent(fraction) => fraction * basis,
            Self::Calc(calc) => calc.resolve(basis),
        }
    }

    /// The length, unless it needs a basis and there is none.
    #[inline]
    pub fn maybe_resolve(&self, basis: Option<f32>) -> Option<f32> {
        self.as_length().or_else(|| Some(self.resolve(basis?)))
    }

    /// The length, if no percentage is involved.
    #[inline]
    pub fn as_length(&self) -> Option<f32> {
        match self {
            Self::Length(length) => Some(*length),
            _ => None,
        }
    }

    /// Whether it is zero whatever the basis.
    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self, Self::Length(value) | Self::Percent(value) if *value == 0.0)
    }
}

/// A value or the keyword `auto`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum AutoOr<T> {
    Auto,
    Value(T),
}

impl<T> AutoOr<T> {
    /// The value, unless it is `auto`.
    #[inline]
    pub fn value(&self) -> Option<&T> {
        match self {
            Self::Auto => None,
            Self::Value(value) => Some(value),
        }
    }

    #[inline]
    pub fn is_auto(&self) -> bool {
        matches!(self, Self::Auto)
    }
}

/// A margin or an inset.
pub type LengthAuto = AutoOr<LengthPercentage>;

/// A width, a height, one of their limits, or a flex basis.
#[derive(Clone, Debug, PartialEq)]
pub enum Sizing {
    Auto,
    /// Only for `max-width` and `max-height`.
    None,
    /// Only for `flex-basis`.
    Content,
    Length(LengthPercentage),
    MinContent,
    MaxContent,
    FitContent,
    Stretch,
    Derived(Rc<CalcSize>),
}

/// `calc-size()`.
///
/// <https://drafts.csswg.org/css-values-5/#calc-size>
#[derive(Clone, Debug, PartialEq)]
pub struct CalcSize {
    /// Never `Derived` itself.
    pub basis: Sizing,
    pub(crate) calculation: Calc,
}

impl CalcSize {
    /// The size, given that of the basis and what `100%` is.
    pub fn resolve(&self, size: f32, whole: f32) -> f32 {
        self.calculation
            .with_size(&Calc::Linear { length: size, percent: 0.0 })
            .resolve(whole)
            .max(0.0)
    }
}

/// A horizontal and a vertical value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pair<T> {
    pub x: T,
    pub y: T,
}

impl<T: Clone> Pair<T> {
    pub fn both(value: T) -> Self {
        Self { x: value.clone(), y: value }
    }
}

/// An offset from the top left corner; `right 10px` has become `calc(100% - 10px)`.
pub type Position2d = Pair<LengthPercentage>;
/// The two radii of a corner.
pub type Radius = Pair<LengthPercentage>;

/// `aspect-ratio`. With `auto`, a natural ratio comes before the given one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct AspectRatio {
    pub auto: bool,
    pub ratio: Option<(f32, f32)>,
}

impl AspectRatio {
    /// Width over height, unless the ratio is absent or degenerate.
    pub fn value(self) -> Option<f32> {
        self.ratio.filter(|&(width, height)| width > 0.0 && height > 0.0).map(|(w, h)| w / h)
    }
}

/// A length, or a multiple of something that the property names.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum LengthOrNumber {
    Length(f32),
    Number(f32),
}

impl Sizing {
    /// Its expression, if it is `calc-size(auto, …)`.
    pub fn derived_from_auto(&self) -> Option<Rc<CalcSize>> {
        match self {
            Self::Derived(size) if size.basis == Self::Auto => Some(size.clone()),
            _ => None,
        }
    }
}
