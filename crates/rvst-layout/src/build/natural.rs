//! The natural size of replaced elements.
//!
//! <https://drafts.csswg.org/css-images-3/#natural-dimensions>

use rvst_core::NodeId;
use rvst_tree::{Element, Namespace, atom};

use super::Builder;
use super::alt_text::ICON_SIDE;
use super::elements::integer;
use crate::units::snap;

/// What a picture says about its own size, in CSS pixels. Any part may be missing.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct NaturalSize {
    /// Its width.
    pub width: Option<f32>,
    /// Its height.
    pub height: Option<f32>,
    /// Width over height. Without it, the two above imply one.
    pub ratio: Option<f32>,
}

impl NaturalSize {
    /// The size of a bitmap.
    pub fn of(width: f32, height: f32) -> Self {
        Self { width: Some(width), height: Some(height), ratio: None }
    }

    pub(crate) fn checked(self) -> Self {
        let length = |length: Option<f32>| length.map(|length| snap(length).max(0.0));
        let (width, height) = (length(self.width), length(self.height));
        let ratio = self.ratio.or_else(|| Some(width? / height?));
        Self { width, height, ratio: ratio.filter(|ratio| ratio.is_normal() && *ratio > 0.0) }
    }
}

fn svg_size(element: &Element) -> NaturalSize {
    let length = |name| {
        let text = element.attribute(&name)?.trim();
        text.strip_suffix("px").unwrap_or(text).parse::<f32>().ok()
    };
    let (width, height) = (length(atom!("width")), length(atom!("height")));
    let view_box = element.attribute(&atom!("viewBox")).unwrap_or("");
    let numbers = view_box.split([' ', ',', '\n', '\t', '\r']).filter(|word| !word.is_empty());
    let mut extent = numbers.skip(2).map_while(|word| word.parse::<f32>().ok());
    let ratio = extent.next().zip(extent.next()).map(|(width, height)| width / height);
    NaturalSize { width, height, ratio: ratio.filter(|_| width.is_none() || height.is_none()) }
}

impl Builder<'_> {
    pub(super) fn natural_size(&self, node: NodeId, element: &Element) -> NaturalSize {
        let pixels = |name, default| {
            integer(element, &name).filter(|&size| size >= 0).unwrap_or(default) as f32
        };
        let size = match (self.data.natural_sizes.get(&node), &element.name) {
            _ if element.namespace == Namespace::Svg => svg_size(element),
            (_, &atom!("canvas")) => {
                NaturalSize::of(pixels(atom!("width"), 300), pixels(atom!("height"), 150))
            }
            (Some(known), _) => *known,
            (None, &atom!("img"))
                if self.is_broken(node)
                    && element.attribute(&atom!("src")).is_some()
                    && element.attribute(&atom!("alt")).is_none() =>
            {
                NaturalSize { ratio: None, ..NaturalSize::of(ICON_SIDE, ICON_SIDE) }
            }
            (None, &atom!("img")) => NaturalSize::of(0.0, 0.0),
            (None, &atom!("audio")) => return NaturalSize::of(300.0, 54.0),
            (None, &atom!("video")) => return NaturalSize::of(300.0, 150.0),
            (None, _) => NaturalSize::default(),
        };
        size.checked()
    }
}
