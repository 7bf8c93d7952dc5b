//! The primitives that change each pixel's colour by itself.

use rvst_display_list::{Primitive, from_linear, to_linear};
use rvst_tree::Element;

use super::{number, numbers};
use crate::boxes::filters::{LUMINANCE_TO_ALPHA, hue_rotate, saturate};

fn level(share: f32) -> u8 {
    (share.clamp(0.0, 1.0) * 255.0 + 0.5) as u8
}

/// <https://drafts.fxtf.org/filter-effects/#feColorMatrixElement>
pub(super) fn matrix(element: &Element) -> Primitive {
    let values: Vec<f32> = numbers(element, "values").into_iter().map(|it| it as f32).collect();
    Primitive::Matrix(Box::new(match (element.attribute_named("type"), &values[..]) {
        (Some("luminanceToAlpha"), _) => LUMINANCE_TO_ALPHA,
        (Some("saturate"), &[amount]) => saturate(amount),
        (Some("hueRotate"), &[degrees]) => hue_rotate(degrees),
        (kind, _) if values.len() == 20 && !matches!(kind, Some("saturate" | "hueRotate")) => {
            std::array::from_fn(|row| std::array::from_fn(|column| values[row * 5 + column]))
        }
        _ => return Primitive::Offset([0, 0]),
    }))
}

/// Puts the three colours through a function.
pub(super) fn curve(function: fn(f32) -> f32) -> Primitive {
    Primitive::Table(Box::new(std::array::from_fn(|at| {
        let color = level(function(at as f32 / 255.0));
        [color, color, color, at as u8]
    })))
}

fn function(element: &Element) -> impl Fn(f64) -> f64 {
    let (kind, table) = (element.attribute_named("type"), numbers(element, "tableValues"));
    let [slope, amplitude, exponent] =
        ["slope", "amplitude", "exponent"].map(|it| number(element, it, 1.0));
    let [intercept, offset] = ["intercept", "offset"].map(|name| number(element, name, 0.0));
    move |share| {
        let entry = |at: f64| table[(at as usize).min(table.len() - 1)];
        match kind {
            Some("table") if !table.is_empty() => {
                let at = share * (table.len() - 1) as f64;
                entry(at) + (entry(at + 1.0) - entry(at)) * at.fract()
            }
            Some("discrete") if !table.is_empty() => entry(share * table.len() as f64),
            Some("linear") => slope * share + intercept,
            Some("gamma") => amplitude * share.powf(exponent) + offset,
            _ => share,
        }
    }
}

/// <https://drafts.fxtf.org/filter-effects/#feComponentTransferElement>
pub(super) fn transfer<'a>(parts: impl Iterator<Item = &'a Element>, linear: bool) -> Primitive {
    let mut table: [[u8; 4]; 256] = std::array::from_fn(|at| [at as u8; 4]);
    for part in parts {
        let names = ["feFuncR", "feFuncG", "feFuncB", "feFuncA"];
        let Some(channel) = names.iter().position(|name| **name == *part.name) else { continue };
        let function = function(part);
        let apply = |share: f32| function(share.into()).clamp(0.0, 1.0) as f32;
        for (at, levels) in table.iter_mut().enumerate() {
            let share = at as f32 / 255.0;
            levels[channel] = level(match linear && channel < 3 {
                true => from_linear(apply(to_linear(share))),
                false => apply(share),
            });
        }
    }
    Primitive::Table(table.into())
}
