//! Which of a page's titled and alternative sheets apply.
//!
//! <https://drafts.csswg.org/cssom/#css-style-sheet-collections>

use rvst_core::NodeId;
use rvst_tree::{Element, atom};

/// The bridge sets it on a link whose `disabled` attribute has been taken away.
const EXPLICITLY_ENABLED: &str = " enabled";

fn has_relation(element: &Element, wanted: &str) -> bool {
    let relations = element.attribute(&atom!("rel")).filter(|_| element.name == atom!("link"));
    relations.unwrap_or("").split_ascii_whitespace().any(|word| word.eq_ignore_ascii_case(wanted))
}

fn title(element: &Element) -> Option<&str> {
    element.attribute(&atom!("title")).filter(|title| !title.is_empty())
}

/// Whether a link has a sheet to load.
pub(super) fn links_sheet(link: &Element) -> bool {
    has_relation(link, "stylesheet")
        && link.attribute(&atom!("disabled")).is_none()
        && (title(link).is_some() || !has_relation(link, "alternate"))
}

/// The name of the set that applies, if this is the first element to give one.
pub(super) fn preferred_title(element: &Element) -> Option<&str> {
    let is_link = element.name == atom!("link");
    title(element)
        .filter(|_| !is_link || (links_sheet(element) && !has_relation(element, "alternate")))
}

pub(super) fn is_in_chosen_set(element: &Element, preferred: Option<&str>, scope: NodeId) -> bool {
    match title(element) {
        _ if element.attribute_named(EXPLICITLY_ENABLED).is_some() => true,
        Some(title) if scope == NodeId::DOCUMENT => Some(title) == preferred,
        _ => !has_relation(element, "alternate"),
    }
}
