//! An element's name and attributes, less the values that no rule and no hint reads.
//!
//! Rows of a list differ in `href`, `title` or `data-id`, and yet have the same shape.

use std::hash::{Hash, Hasher};

use rustc_hash::FxHasher;
use rvst_tree::{Attribute, Element, Namespace, atom};

use super::Index;
use super::hints::{is_html_hint, is_svg_hint};
use crate::cascade::geometry;

#[derive(Clone, Copy)]
pub(super) struct SharingKeys<'a>(pub [Option<&'a Index>; 2]);

impl SharingKeys<'_> {
    fn value<'e>(self, element: &Element, attribute: &'e Attribute) -> &'e str {
        let name = &attribute.name;
        let is_read = |index: &Index| {
            index.dependencies.reads_value_of(name)
                || (*name == atom!("id") && index.names_id(element))
        };
        if *name == atom!("class")
            || *name == atom!("style")
            || self.0.into_iter().flatten().any(is_read)
        {
            return &attribute.value;
        }
        match element.namespace {
            Namespace::Html if !is_html_hint(name) => "",
            Namespace::Svg if geometry::is_plain(element, name, &attribute.value) => "0",
            Namespace::Svg if !is_svg_hint(&element.name, name) => "",
            _ => &attribute.value,
        }
    }

    pub fn hash(self, element: &Element) -> u64 {
        let mut hasher = FxHasher::default();
        element.name.hash(&mut hasher);
        for attribute in &element.attributes {
            (&attribute.name, self.value(element, attribute)).hash(&mut hasher);
        }
        hasher.finish()
    }

    pub fn are_alike(self, first: &Element, second: &Element) -> bool {
        let is_same = |(a, b): (&Attribute, &Attribute)| {
            a.name == b.name
                && (a.value == b.value || self.value(first, a) == self.value(second, b))
        };
        (&first.name, first.namespace, first.attributes.len())
            == (&second.name, second.namespace, second.attributes.len())
            && first.attributes.iter().zip(&second.attributes).all(is_same)
    }
}
