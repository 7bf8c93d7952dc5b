//! Transform lists, the individual transform properties, and `transform-origin`.

use super::matrix::mix_matrices;
use super::*;
use crate::syntax::*;
use crate::values::*;

const ZERO: LengthPercentage = LengthPercentage::ZERO;
const AXES: &[(&str, [f32; 3])] = &[("x", [1.0, 0.0, 0.0]), ("y", [0.0, 1.0, 0.0]), ("z", Z_AXIS)];
const Z_AXIS: [f32; 3] = [0.0, 0.0, 1.0];

/// A transform that has a value which does nothing.
pub(crate) trait Neutral: Grammar<Value = Self> + Sized {
    const NEUTRAL: Self;
}

impl Neutral for Translate {
    const NEUTRAL: Self = Self { x: ZERO, y: ZERO, z: 0.0 };
}

impl Neutral for Scale {
    const NEUTRAL: Self = Self { x: 1.0, y: 1.0, z: 1.0 };
}

impl Neutral for Rotate {
    const NEUTRAL: Self = Self { axis: Z_AXIS, degrees: 0.0 };
}

impl Grammar for Translate {
    type Value = Self;

    fn parse(input: &mut Input, cx: &Context) -> Option<Self> {
        let x = Lp::parse(input, cx)?;
        let y = cx.vertically(|| input.parse::<Lp>(cx)).unwrap_or(ZERO);
        Some(Self { x, y, z: input.parse::<Px>(cx).unwrap_or(0.0) })
    }

    fn write(Self { x, y, z }: &Self) -> String {
        let count = if *z != 0.0 { 3 } else { 1 + usize::from(*y != ZERO) };
        [Lp::write(x), Lp::write(y), write_px(*z)][..count].join(" ")
    }

    fn mix(from: &Self, to: &Self, weights: Weights) -> Option<Self> {
        let (x, y) = (Lp::mix(&from.x, &to.x, weights)?, Lp::mix(&from.y, &to.y, weights)?);
        Some(Self { x, y, z: weights.number(from.z, to.z) })
    }
}

impl Grammar for Scale {
    type Value = Self;

    fn parse(input: &mut Input, cx: &Context) -> Option<Self> {
        let Pair { x, y } = Both::<Factor>::parse(input, cx)?;
        Some(Self { x, y, z: input.parse::<Factor>(cx).unwrap_or(1.0) })
    }

    fn write(&Self { x, y, z }: &Self) -> String {
        join(&[x, y, z][..if z != 1.0 { 3 } else { 1 + usize::from(x != y) }], " ", Number::write)
    }

    fn mix(from: &Self, to: &Self, weights: Weights) -> Option<Self> {
        let mix = |from: f32, to: f32| {
            if weights == Weights::Add { from * to } else { weights.factor(from, to) }
        };
        Some(Self { x: mix(from.x, to.x), y: mix(from.y, to.y), z: mix(from.z, to.z) })
    }
}

impl Grammar for Rotate {
    type Value = Self;

    fn parse(input: &mut Input, cx: &Context) -> Option<Self> {
        let early = scalar(input, cx, Kind::Angle, None);
        let axis = input.choose(AXES).or_else(|| {
            input.attempt(|input| input.repeat(|input| Number::parse(input, cx)).try_into().ok())
        });
        Some(Self {
            axis: axis.unwrap_or(Z_AXIS),
            degrees: early.or_else(|| scalar(input, cx, Kind::Angle, None))?,
        })
    }

    fn write(value: &Self) -> String {
        let angle = Angle::write(&value.degrees);
        match &*word_for(AXES, &value.axis) {
            "z" => angle,
            "" => format!("{} {angle}", join(&value.axis, " ", Number::write)),
            axis => format!("{axis} {angle}"),
        }
    }

    fn mix(from: &Self, to: &Self, weights: Weights) -> Option<Self> {
        let axis = if from.degrees == 0.0 { to.axis } else { from.axis };
        (to.degrees == 0.0 || to.axis == axis)
            .then(|| Self { axis, degrees: weights.number(from.degrees, to.degrees) })
    }
}

/// `translate`, `rotate` or `scale`.
pub(crate) struct Individual<T>(std::marker::PhantomData<T>);

impl<T: Neutral + Clone + PartialEq> Grammar for Individual<T> {
    type Value = Option<T>;

    fn parse(input: &mut Input, cx: &Context) -> Option<Self::Value> {
        OrNone::<T>::parse(input, cx)
    }

    fn write(value: &Self::Value) -> String {
        OrNone::<T>::write(value)
    }

    fn mix(from: &Self::Value, to: &Self::Value, weights: Weights) -> Option<Self::Value> {
        if from.is_none() && to.is_none() {
            return Some(None);
        }
        T::mix(from.as_ref().unwrap_or(&T::NEUTRAL), to.as_ref().unwrap_or(&T::NEUTRAL), weights)
            .map(Some)
    }
}

pub(crate) struct Origin;

impl Grammar for Origin {
    type Value = Translate;

    fn parse(input: &mut Input, cx: &Context) -> Option<Translate> {
        let Pair { x, y } = image::position(input, cx, 2)?;
        Some(Translate { x, y, z: input.parse::<Px>(cx).unwrap_or(0.0) })
    }

    fn write(Translate { x, y, z }: &Translate) -> String {
        [Lp::write(x), Lp::write(y), write_px(*z)][..2 + usize::from(*z != 0.0)].join(" ")
    }

    fn mix(from: &Translate, to: &Translate, weights: Weights) -> Option<Translate> {
        Translate::mix(from, to, weights)
    }
}

fn translation_function(suffix: &str, mut input: Input, cx: &Context) -> Option<Translate> {
    let mut is_vertical = suffix == "y";
    let lengths = input.commas(|input| match std::mem::replace(&mut is_vertical, true) {
        true => cx.vertically(|| Lp::parse(input, cx)),
        false => Lp::parse(input, cx),
    })?;
    let (x, y, z) = match (suffix, &*input.finish(lengths)?) {
        ("" | "x", [x]) => (x.clone(), ZERO, 0.0),
        ("y", [y]) => (ZERO, y.clone(), 0.0),
        ("z", [z]) => (ZERO, ZERO, z.as_length()?),
        ("", [x, y]) => (x.clone(), y.clone(), 0.0),
        ("3d", [x, y, z]) => (x.clone(), y.clone(), z.as_length()?),
        _ => return None,
    };
    Some(Translate { x, y, z })
}

fn scale_function(suffix: &str, input: Input, cx: &Context) -> Option<Scale> {
    let (x, y, z) = match (suffix, &*input.only::<Commas<Factor>>(cx)?) {
        ("", &[both]) => (both, both, 1.0),
        ("x", &[x]) => (x, 1.0, 1.0),
        ("y", &[y]) => (1.0, y, 1.0),
        ("z", &[z]) => (1.0, 1.0, z),
        ("", &[x, y]) => (x, y, 1.0),
        ("3d", &[x, y, z]) => (x, y, z),
        _ => return None,
    };
    Some(Scale { x, y, z })
}

fn rotation_function(suffix: &str, mut input: Input, cx: &Context) -> Option<Rotate> {
    let mut coordinate = || input.parse::<Number>(cx).filter(|_| input.delim(','));
    let axis = match suffix {
        "" => Z_AXIS,
        "3d" => [coordinate()?, coordinate()?, coordinate()?],
        _ => AXES.iter().find(|each| each.0 == suffix)?.1,
    };
    Some(Rotate { axis, degrees: input.only::<Angle>(cx)? })
}

/// A matrix as `matrix()`, or as `matrix3d()` if it leaves the plane.
pub(crate) fn write_matrix(matrix: &Matrix) -> String {
    if [2, 3, 6, 7, 8, 9, 10, 11, 14, 15].iter().all(|&at| matrix[at] == IDENTITY[at]) {
        format!("matrix({})", join([0, 1, 4, 5, 12, 13], ", ", |at| write_number(matrix[at])))
    } else {
        format!("matrix3d({})", join(matrix, ", ", Number::write))
    }
}

impl Grammar for TransformFunction {
    type Value = Self;

    fn parse(input: &mut Input, cx: &Context) -> Option<Self> {
        let (name, inside) = input.function()?;
        if let Some(suffix) = name.strip_prefix("translate") {
            translation_function(suffix, inside, cx).map(Self::Translate)
        } else if let Some(suffix) = name.strip_prefix("scale") {
            scale_function(suffix, inside, cx).map(Self::Scale)
        } else if let Some(suffix) = name.strip_prefix("rotate") {
            rotation_function(suffix, inside, cx).map(Self::Rotate)
        } else if let Some(suffix) = name.strip_prefix("skew") {
            match (suffix, &*inside.only::<Commas<Angle>>(cx)?) {
                ("" | "x", &[x]) => Some(Self::Skew(x, 0.0)),
                ("y", &[y]) => Some(Self::Skew(0.0, y)),
                ("", &[x, y]) => Some(Self::Skew(x, y)),
                _ => None,
            }
        } else if name == "perspective" {
            Some(Self::Perspective(
                inside.only::<OrNone<Positive<Px>>>(cx)?.unwrap_or(f32::INFINITY),
            ))
        } else {
            Some(Self::Matrix(Box::new(match (name, &*inside.only::<Commas<Number>>(cx)?) {
                ("matrix", &[a, b, c, d, e, f]) => {
                    [a, b, 0.0, 0.0, c, d, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0, e, f, 0.0, 1.0]
                }
                ("matrix3d", all) => all.try_into().ok()?,
                _ => return None,
            })))
        }
    }

    fn write(value: &Self) -> String {
        match value {
            Self::Translate(Translate { x, y, z: 0.0 }) => {
                format!("translate({})", join([x, y], ", ", Lp::write))
            }
            Self::Translate(Translate { x, y, z }) => {
                format!("translate3d({}, {})", join([x, y], ", ", Lp::write), write_px(*z))
            }
            Self::Scale(Scale { x, y, z: 1.0 }) => {
                format!("scale({})", join([x, y], ", ", Number::write))
            }
            Self::Scale(Scale { x, y, z }) => {
                format!("scale3d({})", join([x, y, z], ", ", Number::write))
            }
            Self::Rotate(Rotate { axis, degrees }) if *axis == Z_AXIS => {
                format!("rotate({})", Angle::write(degrees))
            }
            Self::Rotate(Rotate { axis, degrees }) => {
                format!("rotate3d({}, {})", join(axis, ", ", Number::write), Angle::write(degrees))
            }
            Self::Skew(x, y) => format!("skew({})", join([x, y], ", ", Angle::write)),
            Self::Perspective(distance) => {
                format!(
                    "perspective({})",
                    OrNone::<Px>::write(&Some(*distance).filter(|it| it.is_finite()))
                )
            }
            Self::Matrix(matrix) => write_matrix(matrix),
        }
    }

    fn mix(from: &Self, to: &Self, weights: Weights) -> Option<Self> {
        Some(match (from, to) {
            (Self::Translate(from), Self::Translate(to)) => {
                Self::Translate(Translate::mix(from, to, weights)?)
            }
            (Self::Scale(from), Self::Scale(to)) => Self::Scale(Scale::mix(from, to, weights)?),
            (Self::Rotate(from), Self::Rotate(to)) => Self::Rotate(Rotate::mix(from, to, weights)?),
            (Self::Skew(a, b), Self::Skew(c, d)) => {
                Self::Skew(weights.number(*a, *c), weights.number(*b, *d))
            }
            (Self::Perspective(from), Self::Perspective(to)) => Self::Perspective(
                1.0 / weights.number(1.0 / from.max(1.0), 1.0 / to.max(1.0)).max(0.0),
            ),
            (Self::Matrix(from), Self::Matrix(to)) => {
                Self::Matrix(Box::new(mix_matrices(from, to, weights)?))
            }
            _ => return None,
        })
    }
}

fn neutral_like(function: &TransformFunction) -> TransformFunction {
    match function {
        TransformFunction::Translate(_) => TransformFunction::Translate(Translate::NEUTRAL),
        TransformFunction::Scale(_) => TransformFunction::Scale(Scale::NEUTRAL),
        TransformFunction::Rotate(_) => TransformFunction::Rotate(Rotate::NEUTRAL),
        TransformFunction::Skew(..) => TransformFunction::Skew(0.0, 0.0),
        TransformFunction::Perspective(_) => TransformFunction::Perspective(f32::INFINITY),
        TransformFunction::Matrix(_) => TransformFunction::Matrix(Box::new(IDENTITY)),
    }
}

/// The product of the functions, for a reference box of this size.
pub(crate) fn list_matrix(functions: &[TransformFunction], width: f32, height: f32) -> Matrix {
    functions
        .iter()
        .fold(IDENTITY, |matrix, function| multiply(&matrix, &function.to_matrix(width, height)))
}

/// Mixes lists as matrices. A matrix's translation is linear in the size of the box, which only
/// layout knows, so the part that percentages add is mixed apart and stays a percentage.
fn mix_as_matrices(
    from: &[TransformFunction],
    to: &[TransformFunction],
    weights: Weights,
) -> Option<[TransformFunction; 2]> {
    let (start, end) = (list_matrix(from, 0.0, 0.0), list_matrix(to, 0.0, 0.0));
    let share = |width, height, at: usize| {
        let (from, to) = (list_matrix(from, width, height), list_matrix(to, width, height));
        LengthPercentage::Percent(weights.number(from[at] - start[at], to[at] - end[at]) / 1024.0)
    };
    let relative = Translate { x: share(1024.0, 0.0, 12), y: share(0.0, 1024.0, 13), z: 0.0 };
    let matrix = Box::new(mix_matrices(&start, &end, weights)?);
    Some([TransformFunction::Translate(relative), TransformFunction::Matrix(matrix)])
}

pub(crate) struct TransformList;

impl Grammar for TransformList {
    type Value = List<TransformFunction>;

    fn parse(input: &mut Input, cx: &Context) -> Option<Self::Value> {
        Spaces::<TransformFunction>::parse(input, cx)
    }

    fn write(value: &Self::Value) -> String {
        Spaces::<TransformFunction>::write(value)
    }

    fn mix(from: &Self::Value, to: &Self::Value, weights: Weights) -> Option<Self::Value> {
        let pair = |from: &_, to: &_| TransformFunction::mix(from, to, weights);
        mix_padded((from, to), weights, neutral_like, pair).or_else(|| {
            let mut mixed: Vec<_> =
                from.iter().zip(to.iter()).map_while(|(from, to)| pair(from, to)).collect();
            mixed.extend(mix_as_matrices(&from[mixed.len()..], &to[mixed.len()..], weights)?);
            Some(mixed.into())
        })
    }
}
