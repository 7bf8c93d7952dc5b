//! The geometry attributes of SVG shapes, where they are plain numbers.
//!
//! They are presentational hints, but as declarations they would give each mark of a chart a cascade
//! of its own. So they are left out of its rules, and set on a style that like marks share.
//!
//! <https://svgwg.org/svg2-draft/geometry.html>

use rvst_core::Medium;
use rvst_tree::{Element, Namespace, atom};

use super::SortedDeclarations;
use crate::values::{AutoOr, LengthPercentage, Sizing};
use crate::{ComputedStyle, Longhand, Value};

/// Longer lengths are left to the parser, which bounds them.
const LONGEST: f32 = 1e6;

const PROPERTIES: [Longhand; 9] = {
    use Longhand::*;
    [x, y, width, height, cx, cy, r, rx, ry]
};

pub(crate) fn is_shape(element: &Element) -> bool {
    element.namespace == Namespace::Svg
        && [atom!("circle"), atom!("ellipse"), atom!("rect")].contains(&element.name)
        && !Medium::is_terminal()
}

/// The place in [`PROPERTIES`] and the value of one of a shape's attributes, if it is such a number.
fn read(shape: &Element, name: &str, text: &str) -> Option<(usize, Value)> {
    let number = |least: f32| {
        let is_css = text.ends_with(|last: char| last.is_ascii_digit()) && !text.contains(".e");
        let number = text.parse().ok().filter(|it| is_css && (least..LONGEST).contains(it));
        number.map(LengthPercentage::Length)
    };
    let is_rect = shape.name == atom!("rect");
    Some(match name {
        "x" if is_rect => (0, Value::x(number(-LONGEST)?)),
        "y" if is_rect => (1, Value::y(number(-LONGEST)?)),
        "width" if is_rect => (2, Value::width(Sizing::Length(number(0.0)?))),
        "height" if is_rect => (3, Value::height(Sizing::Length(number(0.0)?))),
        "cx" => (4, Value::cx(number(-LONGEST)?)),
        "cy" => (5, Value::cy(number(-LONGEST)?)),
        "r" => (6, Value::r(number(0.0)?)),
        "rx" => (7, Value::rx(AutoOr::Value(number(0.0)?))),
        "ry" => (8, Value::ry(AutoOr::Value(number(0.0)?))),
        _ => return None,
    })
}

/// Whether an attribute takes this way, and so is no declaration.
pub(crate) fn is_plain(element: &Element, name: &str, text: &str) -> bool {
    is_shape(element) && read(element, name, text).is_some()
}

/// For each property, whether the rules leave it to its attribute.
#[derive(Clone, Copy, Default)]
pub(crate) struct Undeclared([bool; PROPERTIES.len()]);

impl Undeclared {
    pub fn new(winners: &SortedDeclarations, style: &ComputedStyle) -> Self {
        let flow = style.writing_direction().index();
        Self(PROPERTIES.map(|id| winners.leaves_to_hints(id, flow)))
    }

    /// Gives them the values of a shape's attributes, in place of any other shape's.
    pub fn set(self, style: &mut ComputedStyle, shape: &Element) {
        let mut given = [const { None }; PROPERTIES.len()];
        for each in &shape.attributes {
            if let Some((at, value)) = read(shape, &each.name, &each.value) {
                given[at] = Some(value);
            }
        }
        let initial = ComputedStyle::initial();
        for ((id, value), is_undeclared) in PROPERTIES.into_iter().zip(given).zip(self.0) {
            if is_undeclared {
                let zoomed = value.map(|value| value.zoomed(id, style.zooms.effective));
                style.set(&zoomed.unwrap_or_else(|| initial.get(id)));
            }
        }
    }
}
