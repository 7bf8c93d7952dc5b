//! For each thing that can change about an element, which elements may then match differently.

use rustc_hash::{FxHashMap, FxHashSet};
use rvst_core::ElementState;
use rvst_tree::{Atom, Element};
use selectors::parser::{Combinator, NthSelectorData};

use super::{Component, Key, PseudoElement, Selector, compound_at};

/// Something about one element that a selector tests.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Feature {
    Key(Key),
    /// One bit.
    State(ElementState),
    /// Whether it is first or last, and which element comes just before it.
    Neighbours,
    /// Anything about which siblings it has.
    Siblings,
    Empty,
    /// Which descendants it has, for `:has()`.
    Descendants,
    /// Which later siblings it has and what they hold, for `:has(+ …)` and `:has(~ …)`.
    Followers,
}

/// Where the subjects of a selector lie, seen from an element that matches part of it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Reach {
    /// Among this many following siblings, or with `ALL_SIBLINGS` among any.
    pub across: u8,
    /// Below the element, or below those siblings.
    pub down: bool,
    /// What every subject has.
    pub subject: Option<Key>,
}

pub(crate) const ALL_SIBLINGS: u8 = u8::MAX;

/// The element that a reach starts from, when it is not the one that changed.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Anchor {
    /// The ancestors that have the key, and with `siblings` the elements before it or them.
    Has { key: Option<Key>, siblings: bool },
    /// No bound is known.
    Anywhere,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Dependency {
    pub anchor: Option<Anchor>,
    pub reach: Reach,
}

/// The dependencies of one feature, by the key that the element must have for them to matter.
#[derive(Default)]
pub(crate) struct DependencyMap(FxHashMap<Option<Key>, FxHashSet<Dependency>>);

impl DependencyMap {
    pub fn for_element(&self, element: &Element) -> impl Iterator<Item = &Dependency> {
        let keys = Key::all_of(element).map(Some).chain([None]);
        keys.filter_map(|key| self.0.get(&key)).flatten()
    }
}

#[derive(Default)]
pub(crate) struct Dependencies {
    by_feature: FxHashMap<Feature, DependencyMap>,
    /// The attributes whose values some selector tests.
    valued: FxHashSet<Atom>,
}

impl Dependencies {
    pub fn of(&self, feature: &Feature) -> Option<&DependencyMap> {
        self.by_feature.get(feature)
    }

    pub fn reads_value_of(&self, attribute: &Atom) -> bool {
        self.valued.contains(attribute)
    }

    pub fn add_selector(&mut self, selector: &Selector, subject: Option<Key>) {
        let at = Dependency { anchor: None, reach: Reach { subject, ..Reach::default() } };
        self.walk(selector, None, at, false);
    }

    /// Adds a selector that decides which rules apply to all that is below its subject.
    pub fn add_scope_boundary(&mut self, selector: &Selector) {
        let at = Dependency { anchor: None, reach: Reach { down: true, ..Reach::default() } };
        self.walk(selector, None, at, false);
    }

    fn add(&mut self, feature: Feature, guard: &Option<Key>, at: &Dependency) {
        // Ids and classes are guards themselves, so their own changes must always be seen.
        let is_guard = matches!(feature, Feature::Key(Key::Class(_) | Key::Id(_)));
        let mut dependency = at.clone();
        if dependency.reach.across == 0 && !dependency.reach.down {
            dependency.reach.subject = None;
        }
        let guard = if is_guard { None } else { guard.clone() };
        self.by_feature.entry(feature).or_default().0.entry(guard).or_default().insert(dependency);
    }

    /// Goes leftwards through a selector. `is_relative` is for the argument of `:has()` itself,
    /// whose compounds all lie within the anchor's view.
    fn walk(
        &mut self,
        selector: &Selector,
        mut outer_guard: Option<Key>,
        mut at: Dependency,
        is_relative: bool,
    ) {
        let components = selector.iter_raw_match_order().as_slice();
        let mut offset = 0;
        loop {
            let compound = compound_at(selector, offset);
            let guard = Key::of_compound(compound, false).or(outer_guard.take());
            for component in compound {
                // An attribute may guard a state, since a change of that attribute is seen anyway.
                let is_state = matches!(component, Component::NonTSPseudoClass(_));
                let by_attribute = (is_state && guard.is_none())
                    .then(|| Key::of_compound(compound, true))
                    .flatten();
                self.add_component(component, &by_attribute.or_else(|| guard.clone()), &at);
            }
            offset += compound.len() + 1;
            let Some(combinator) = components.get(offset - 1).and_then(Component::as_combinator)
            else {
                return;
            };
            let is_generated = matches!(
                compound.first(),
                Some(Component::PseudoElement(PseudoElement::Generated(_)))
            );
            match combinator {
                _ if is_relative || is_generated => continue,
                Combinator::NextSibling => self.add(Feature::Neighbours, &guard, &at),
                Combinator::LaterSibling => self.add(Feature::Siblings, &guard, &at),
                _ => {}
            }
            match combinator {
                _ if at.anchor.is_some() => at.anchor = Some(Anchor::Anywhere),
                Combinator::NextSibling => at.reach.across = at.reach.across.saturating_add(1),
                Combinator::LaterSibling => at.reach.across = ALL_SIBLINGS,
                _ => (at.reach.across, at.reach.down) = (0, true),
            }
        }
    }

    fn add_component(&mut self, component: &Component, guard: &Option<Key>, at: &Dependency) {
        match component {
            Component::AttributeInNoNamespace { local_name, .. } => {
                self.valued.extend([local_name.0.clone()])
            }
            Component::AttributeOther(other) => {
                self.valued.extend([other.local_name_lower.0.clone()])
            }
            _ => {}
        }
        let mut add_key = |key| self.add(Feature::Key(key), guard, at);
        match component {
            Component::ID(id) => add_key(Key::Id(id.0.clone())),
            Component::Class(class) => add_key(Key::Class(class.0.clone())),
            Component::AttributeInNoNamespace { local_name: name, .. }
            | Component::AttributeInNoNamespaceExists { local_name_lower: name, .. } => {
                add_key(Key::Attribute(name.0.clone()))
            }
            Component::AttributeOther(other) => {
                add_key(Key::Attribute(other.local_name_lower.0.clone()))
            }
            Component::NonTSPseudoClass(class) => {
                let (states, attribute) = class.inputs();
                attribute.into_iter().for_each(|name| add_key(Key::Attribute(name.into())));
                states.iter().for_each(|state| self.add(Feature::State(state), guard, at));
            }
            Component::Empty => self.add(Feature::Empty, guard, at),
            Component::Nth(data) => self.add(
                if is_edge(data) { Feature::Neighbours } else { Feature::Siblings },
                guard,
                at,
            ),
            Component::NthOf(data) => {
                self.add(Feature::Siblings, guard, at);
                let among_siblings = match at.anchor {
                    Some(_) => Dependency { anchor: Some(Anchor::Anywhere), ..at.clone() },
                    None => Dependency {
                        anchor: None,
                        reach: Reach { across: ALL_SIBLINGS, ..at.reach.clone() },
                    },
                };
                data.selectors()
                    .iter()
                    .for_each(|inner| self.walk(inner, None, among_siblings.clone(), false));
            }
            Component::Is(list) | Component::Where(list) | Component::Negation(list) => {
                list.slice()
                    .iter()
                    .for_each(|inner| self.walk(inner, guard.clone(), at.clone(), false));
            }
            Component::Slotted(inner) | Component::Host(Some(inner)) => {
                self.walk(inner, None, at.clone(), false)
            }
            Component::Has(list) => {
                for relative in list {
                    let siblings = !relative.match_hint.is_descendant_direction();
                    self.add(
                        if siblings { Feature::Followers } else { Feature::Descendants },
                        guard,
                        at,
                    );
                    let anchor = at
                        .anchor
                        .as_ref()
                        .map_or(Anchor::Has { key: guard.clone(), siblings }, |_| Anchor::Anywhere);
                    self.walk(
                        &relative.selector,
                        None,
                        Dependency { anchor: Some(anchor), reach: at.reach.clone() },
                        true,
                    );
                }
            }
            _ => {}
        }
    }
}

fn is_edge(data: &NthSelectorData) -> bool {
    !data.ty.is_of_type() && (data.ty.is_only() || data.is_simple_edge())
}
