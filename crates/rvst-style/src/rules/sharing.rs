//! An element's name and attributes, less the values that no rule and no hint reads.
//!
//! Rows of a list differ in `href`, `title` or `data-id`, and yet have the same shape.

use std::hash::{Hash, Hasher};

use rustc_hash::FxHasher;
use rvst_tree::{Attribute, Element, Namespace, atom};

use super::Index;
use super::hints::is_html_hint;

#[derive(Clone, Copy)]
pub(super) struct SharingKeys<'a>(pub [Option<&'a Index>; 2]);

impl SharingKeys<'_> {
    fn value<'e>(self, element: &Element, attribute: &'e Attribute) -> &'e str {
        let name = &attribute.name;
        let is_read = |index: &Index| {
            index.dependencies.reads_value_of(name)
                || (*name == atom!("id") && index.names_id(element))
        };
        let counts = *name == atom!("class")
            || *name == atom!("style")
            || element.namespace != Namespace::Html
            || is_html_hint(name)
            || self.0.into_iter().flatten().any(is_read);
        if counts { &attribute.value } else { "" }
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
