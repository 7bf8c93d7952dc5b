//! The one name that an element must have for a compound selector to match it.

use rvst_tree::{Atom, Element};

use super::{Component, Selector};

/// From the least selective to the most.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Key {
    Tag(Atom),
    Attribute(Atom),
    Class(Atom),
    Id(Atom),
}

impl Key {
    fn rank(&self) -> u8 {
        match self {
            Self::Tag(_) => 0,
            Self::Attribute(_) => 1,
            Self::Class(_) => 2,
            Self::Id(_) => 3,
        }
    }

    pub fn is_on(&self, element: &Element) -> bool {
        match self {
            Self::Tag(name) => element.name == *name,
            Self::Attribute(name) => element.attribute(name).is_some(),
            Self::Class(name) => element.classes.contains(name),
            Self::Id(name) => element.id.as_ref() == Some(name),
        }
    }

    /// The tag, id and classes of an element.
    pub fn names_of(element: &Element) -> impl Iterator<Item = Self> {
        let classes = element.classes.iter().cloned().map(Self::Class);
        [Self::Tag(element.name.clone())]
            .into_iter()
            .chain(element.id.clone().map(Self::Id))
            .chain(classes)
    }

    /// The same, and its attributes.
    pub fn all_of(element: &Element) -> impl Iterator<Item = Self> {
        let attributes = element.attributes.iter().map(|each| Self::Attribute(each.name.clone()));
        Self::names_of(element).chain(attributes)
    }

    /// The most selective key of a compound selector. Of several classes it is the first, since
    /// the last is mostly the one that Svelte adds to all of a component's selectors.
    pub fn of_compound(compound: &[Component], with_attributes: bool) -> Option<Self> {
        let direct = compound.iter().filter_map(|component| match component {
            Component::ID(id) => Some(Self::Id(id.0.clone())),
            Component::Class(class) => Some(Self::Class(class.0.clone())),
            Component::LocalName(tag) if tag.name == tag.lower_name => {
                Some(Self::Tag(tag.name.0.clone()))
            }
            Component::AttributeInNoNamespace { local_name, .. } if with_attributes => {
                Some(Self::Attribute(local_name.0.clone()))
            }
            Component::AttributeInNoNamespaceExists { local_name, local_name_lower }
                if with_attributes && local_name == local_name_lower =>
            {
                Some(Self::Attribute(local_name.0.clone()))
            }
            _ => None,
        });
        direct.rev().max_by_key(Self::rank).or_else(|| {
            compound.iter().find_map(|component| match component {
                Component::Is(list) | Component::Where(list) if list.len() == 1 => {
                    Self::of_compound(compound_at(&list.slice()[0], 0), with_attributes)
                }
                _ => None,
            })
        })
    }
}

/// The compound selector that begins at `offset`, counted from the subject.
pub(crate) fn compound_at(selector: &Selector, offset: usize) -> &[Component] {
    let rest = &selector.iter_raw_match_order().as_slice()[offset..];
    &rest[..rest.iter().position(Component::is_combinator).unwrap_or(rest.len())]
}

/// A name's hash in the filters of ancestors and of descendants.
pub(super) fn filter_hash(name: &Atom) -> u32 {
    (name.get_hash().wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 40) as u32
}

pub(super) fn namespace_hash(namespace: rvst_tree::Namespace) -> u32 {
    (namespace.code() + 1).wrapping_mul(0x9e37_79b9) >> 8
}

/// The hashes of an element's tag, id, classes and namespace.
pub(crate) fn filter_hashes(element: &Element) -> impl Iterator<Item = u32> {
    [&element.name]
        .into_iter()
        .chain(&element.id)
        .chain(&element.classes)
        .map(filter_hash)
        .chain([namespace_hash(element.namespace)])
}

/// Whether a compound selector matches, as far as the element's tag, id and classes can tell.
pub(crate) fn matches_names(compound: &[Component], element: &Element) -> Option<bool> {
    let any_of = |list: &super::Selectors| {
        let mut answer = Some(false);
        for inner in list.slice() {
            let subject = compound_at(inner, 0);
            match matches_names(subject, element) {
                Some(false) => {}
                Some(true) if subject.len() == inner.len() => return Some(true),
                _ => answer = None,
            }
        }
        answer
    };
    let mut answer = Some(true);
    for component in compound {
        let holds = match component {
            Component::ID(id) => Some(element.id.as_ref() == Some(&id.0)),
            Component::Class(class) => Some(element.classes.contains(&class.0)),
            Component::LocalName(tag) if tag.name == tag.lower_name => {
                Some(element.name == tag.name.0)
            }
            Component::Namespace(_, url) | Component::DefaultNamespace(url) => {
                Some(url.of_elements == Some(element.namespace))
            }
            Component::ExplicitUniversalType => Some(true),
            Component::Is(list) | Component::Where(list) => any_of(list),
            Component::Negation(list) => any_of(list).map(|holds| !holds),
            _ => None,
        };
        match holds {
            Some(false) => return Some(false),
            None => answer = None,
            Some(true) => {}
        }
    }
    answer
}
