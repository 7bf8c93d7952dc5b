//! Finds the declaration blocks that apply to an element, in order of strength.

use std::collections::hash_map::Entry;
use std::hash::{Hash, Hasher};
use std::iter::successors;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use rvst_core::NodeId;
use rvst_tree::{Document, Element, NodeKind, atom};
use selectors::context::*;
use selectors::matching::{matches_selector, selector_may_match};
use selectors::{Element as _, OpaqueElement};
use smallvec::SmallVec;

use super::ancestors::Ancestors;
use super::hints::{presentational_hints, styling_table};
use super::index::IndexedRule;
use super::scope_rules::proximity;
use super::sharing::SharingKeys;
use super::{Index, Scopes};
use crate::Pseudo;
use crate::selector::{ElementRef, Selector, compound_at, matches_names};
use crate::sheet::{Block, ContainerRule, Source};
use crate::values::{List, Name};

/// Where a block stands in the cascade before specificity counts. For normal declarations the
/// greater wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Level {
    /// One of the constants below; an outer tree has a greater one.
    pub context: u8,
    pub layer: u16,
}

impl Level {
    pub const USER_AGENT: u8 = 0;
    pub const HINTS: u8 = 1;
    const HOST: u8 = 2;
    const OWN_TREE: u8 = 128;
    /// The layer of the `style` attribute.
    pub const INLINE: u16 = u16::MAX;
}

/// A block that applies. Two are equal if they are the same block in the same role.
#[derive(Clone)]
pub(crate) struct Matched {
    pub block: Rc<Block>,
    pub level: Level,
    pub pseudo: Option<Pseudo>,
    /// Whether it is inside `@starting-style`.
    pub is_starting: bool,
}

impl Matched {
    /// Whether it styles this pseudo-element, or with none the element itself.
    pub fn is_for(&self, pseudo: Option<Pseudo>) -> bool {
        self.pseudo.zip(pseudo).map_or(self.pseudo == pseudo, |(own, other)| own.covers(other))
    }
}

impl PartialEq for Matched {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.block, &other.block)
            && (self.level, self.pseudo, self.is_starting)
                == (other.level, other.pseudo, other.is_starting)
    }
}

impl Eq for Matched {}

impl Hash for Matched {
    fn hash<H: Hasher>(&self, state: &mut H) {
        Rc::as_ptr(&self.block).hash(state);
    }
}

/// Makes equal lists of blocks, and equal `style` attributes, one allocation.
#[derive(Default)]
pub(crate) struct Interner {
    lists: FxHashSet<List<Matched>>,
    blocks: FxHashMap<Name, Rc<Block>>,
}

impl Interner {
    fn list(&mut self, list: &[Matched]) -> List<Matched> {
        self.lists.get(list).cloned().unwrap_or_else(|| {
            let shared = List::from(list);
            self.lists.insert(shared.clone());
            shared
        })
    }

    fn block(&mut self, text: Name, base_url: &Name) -> Rc<Block> {
        self.blocks
            .entry(text.clone())
            .or_insert_with(|| Block::whole(&Source::new(text, base_url)))
            .clone()
    }

    /// What the `style` attributes that are in use hold that is dropped.
    pub fn dropped(&self) -> impl Iterator<Item = String> {
        let inline = self
            .lists
            .iter()
            .flat_map(|list| list.iter())
            .filter(|each| each.level.layer == Level::INLINE);
        inline.flat_map(|each| each.block.dropped()).map(|each| each.1)
    }

    pub fn len(&self) -> usize {
        self.lists.len() + self.blocks.len()
    }

    /// Forgets what no element uses.
    pub fn sweep(&mut self) {
        self.lists.retain(|list| Rc::strong_count(list) > 1);
        self.blocks.retain(|_, block| Rc::strong_count(block) > 1);
    }
}

/// The place of the shortlist that is made anew for each element that cannot share one.
const SCRATCH: usize = 0;
const MAX_SHORTLISTS: usize = 1024;
/// The outcome of this many tests fits in one number.
const MAX_SHARED_TESTS: usize = u128::BITS as usize;

/// A rule that still has to be tested, and the host of the tree that it is from.
type Test<'a> = (&'a IndexedRule, Option<OpaqueElement>);

/// What an element's name and attributes leave open. Elements of one shape share it.
#[derive(Default)]
struct CandidateRules<'a> {
    /// Weakest first, each with its position in `tests` unless it is sure to apply, and its specificity.
    blocks: Vec<(Matched, Option<usize>, u32)>,
    tests: Vec<Test<'a>>,
    /// The lists made so far, by which tests passed.
    outcomes: Vec<(u128, List<Matched>)>,
}

/// Says whether a container query holds for the element, or for a pseudo-element of it.
pub(crate) type QueryContainer<'a> = &'a mut dyn FnMut(&ContainerRule, bool) -> bool;

/// Matches elements while neither the document nor the rules change.
pub(crate) struct Matcher<'a> {
    document: &'a Document,
    scopes: &'a Scopes,
    caches: SelectorCaches,
    ancestors: Ancestors,
    shortlists: Vec<CandidateRules<'a>>,
    /// By the hash of a shape: an element of that shape, and the place of its shortlist.
    by_shape: FxHashMap<u64, (&'a Element, usize)>,
    /// These two are kept only for their allocations.
    positions: Vec<u32>,
    applying: Vec<Matched>,
}

fn matches((rule, host): Test, element: &ElementRef, caches: &mut SelectorCaches) -> bool {
    matches_in((&rule.selector, rule.offset), element, host, None, caches)
}

/// Matches a selector from an offset on, with `root` as what `:scope` stands for.
pub(super) fn matches_in(
    (selector, offset): (&Selector, usize),
    element: &ElementRef,
    host: Option<OpaqueElement>,
    root: Option<OpaqueElement>,
    caches: &mut SelectorCaches,
) -> bool {
    let mut context = MatchingContext::new(
        MatchingMode::Normal,
        None,
        caches,
        QuirksMode::NoQuirks,
        NeedsSelectorFlags::No,
        MatchingForInvalidation::No,
    );
    context.current_host = host;
    context.scope_element = root;
    // Seen from its own shadow tree, a host matches nothing but `:host`.
    context.featureless = host == Some(element.opaque());
    matches_selector(selector, offset, None, element, &mut context)
}

impl<'a> Matcher<'a> {
    pub fn new(document: &'a Document, scopes: &'a Scopes) -> Self {
        let (caches, ancestors, by_shape, positions, applying) = Default::default();
        let shortlists = vec![CandidateRules::default()];
        Self { document, scopes, caches, ancestors, shortlists, by_shape, positions, applying }
    }

    /// The blocks that apply to an element of the tree `scope`, and to its pseudo-elements.
    pub fn matched(
        &mut self,
        element: ElementRef<'a>,
        scope: NodeId,
        interner: &mut Interner,
        query: QueryContainer,
    ) -> List<Matched> {
        let place = self.shortlist(element, scope, interner);
        let list = &mut self.shortlists[place];
        let mut passed = SmallVec::<[bool; MAX_SHARED_TESTS]>::from_elem(false, list.tests.len());
        // The tests of scoped rules that pass, each with how far away its root is.
        let mut distances = Vec::new();
        for (at, (&(rule, host), passed)) in list.tests.iter().zip(&mut passed).enumerate() {
            if !element.node.state.contains(rule.states) || (rule.is_for_root && !element.is_root())
            {
                continue;
            }
            let has_ancestors = rule.hashes.packed_hashes[0] != 0;
            *passed = (!has_ancestors
                || selector_may_match(&rule.hashes, self.ancestors.of(self.document, element.id)))
                && match rule.scopes.is_empty() {
                    true => matches((rule, host), &element, &mut self.caches),
                    false => proximity(rule, element, host, self.scopes, &mut self.caches)
                        .inspect(|&away| distances.push((at, away)))
                        .is_some(),
                }
                && rule.containers.iter().all(|container| query(container, rule.pseudo.is_some()));
        }
        let mask = (place != SCRATCH && distances.is_empty() && passed.len() <= MAX_SHARED_TESTS)
            .then(|| passed.iter().fold(0, |mask, &bit| mask << 1 | u128::from(bit)));
        if let Some((_, known)) = list.outcomes.iter().find(|outcome| Some(outcome.0) == mask) {
            return known.clone();
        }
        let applying = list.blocks.iter().filter(|each| each.1.is_none_or(|at| passed[at]));
        self.applying.clear();
        if distances.is_empty() {
            self.applying.extend(applying.map(|each| each.0.clone()));
        } else {
            // Of equally specific rules, that of the nearer scope wins.
            let distance = |test| {
                distances.iter().find(|each| Some(each.0) == test).map_or(usize::MAX, |each| each.1)
            };
            let mut applying: Vec<_> = applying.collect();
            for equals in applying.chunk_by_mut(|a, b| (a.0.level, a.2) == (b.0.level, b.2)) {
                equals.sort_by_key(|each| std::cmp::Reverse(distance(each.1)));
            }
            self.applying.extend(applying.into_iter().map(|each| each.0.clone()));
        }
        let shared = interner.list(&self.applying);
        list.outcomes
            .extend(mask.filter(|_| list.outcomes.len() < 32).map(|mask| (mask, shared.clone())));
        shared
    }

    /// Finds or makes the element's shortlist, and returns its place.
    fn shortlist(
        &mut self,
        element: ElementRef<'a>,
        scope: NodeId,
        interner: &mut Interner,
    ) -> usize {
        let is_ordinary = scope == NodeId::DOCUMENT
            && (element.node.shadow_root.is_none() || element.is_control())
            && self.document.assigned_slot(element.id).is_none()
            && styling_table(&element).is_none();
        let mut place = SCRATCH;
        if is_ordinary {
            let shapes = SharingKeys([Some(self.scopes.user_agent()), self.scopes.index(scope)]);
            match self.by_shape.entry(shapes.hash(element.element)) {
                Entry::Occupied(known) => {
                    let (model, place) = *known.get();
                    if std::ptr::eq(model, element.element)
                        || shapes.are_alike(model, element.element)
                    {
                        return place;
                    }
                }
                Entry::Vacant(free) if self.shortlists.len() < MAX_SHORTLISTS => {
                    place = free.insert((element.element, self.shortlists.len())).1;
                    self.shortlists.push(CandidateRules::default());
                }
                Entry::Vacant(_) => {}
            }
        }
        let mut list = std::mem::take(&mut self.shortlists[place]);
        self.fill(&mut list, element, scope, interner);
        self.shortlists[place] = list;
        place
    }

    fn fill(
        &mut self,
        list: &mut CandidateRules<'a>,
        element: ElementRef<'a>,
        scope: NodeId,
        interner: &mut Interner,
    ) {
        list.blocks.clear();
        list.tests.clear();
        let (document, scopes) = (self.document, self.scopes);
        let outer = |scope| Some(document.tree_root(document.parent_or_host(scope)?));
        let in_control = matches!(
            document.node(scope).map(|root| &root.kind),
            Some(NodeKind::ShadowRoot { user_agent: true, .. })
        );
        let part_name = element.element.attribute_named("pseudo").filter(|_| in_control);
        let as_control_part = |index: &Index, found: &mut Vec<u32>| {
            found.extend(
                part_name.and_then(|name| index.for_controls.get(name)).into_iter().flatten(),
            );
        };
        let mut add_text = |list: &mut CandidateRules, text: Name, context, layer| {
            let block = interner.block(text, &scopes.base_url);
            list.blocks.push((
                Matched {
                    block,
                    level: Level { context, layer },
                    pseudo: None,
                    is_starting: false,
                },
                None,
                0,
            ));
        };

        self.add(list, element, None, Level::USER_AGENT, |index, found| {
            index.candidates(element.element, found);
            as_control_part(index, found);
        });
        let hints = presentational_hints(element.element, styling_table(&element));
        if !hints.is_empty() {
            add_text(list, hints.into(), Level::HINTS, 0);
        }
        if let Some(root) = element.node.shadow_root {
            self.add(list, element, Some(root), Level::HOST, |index, found| {
                found.extend(&index.for_host)
            });
        }
        let slots: Vec<_> =
            successors(document.assigned_slot(element.id), |&slot| document.assigned_slot(slot))
                .take(100)
                .collect();
        for (context, &slot) in (Level::HOST + 1..).zip(slots.iter().rev()) {
            self.add(list, element, Some(document.tree_root(slot)), context, |index, found| {
                found.extend(&index.for_slotted)
            });
        }
        self.add(list, element, Some(scope), Level::OWN_TREE, |index, found| {
            index.candidates(element.element, found)
        });
        if let Some(style) =
            element.element.attributes.iter().find(|each| each.name == atom!("style"))
        {
            add_text(list, style.value.clone(), Level::OWN_TREE, Level::INLINE);
        }
        if let Some(around) = part_name.and_then(|_| outer(scope)) {
            self.add(list, element, Some(around), Level::OWN_TREE + 1, as_control_part);
        } else if scope != NodeId::DOCUMENT
            && !in_control
            && element.element.attribute_named("part").is_some()
        {
            for (context, around) in
                (Level::OWN_TREE + 1..=u8::MAX).zip(successors(outer(scope), |&scope| outer(scope)))
            {
                self.add(list, element, Some(around), context, |index, found| {
                    found.extend(&index.for_parts)
                });
            }
        }
    }

    /// Adds the rules that `choose` picks from a tree's index, or without a tree the default one.
    fn add(
        &mut self,
        list: &mut CandidateRules<'a>,
        element: ElementRef<'a>,
        tree: Option<NodeId>,
        context: u8,
        choose: impl Fn(&Index, &mut Vec<u32>),
    ) {
        let Some(index) =
            tree.map_or(Some(self.scopes.user_agent()), |tree| self.scopes.index(tree))
        else {
            return;
        };
        let host = tree
            .and_then(|tree| ElementRef::new(self.document, self.document.parent_or_host(tree)?))
            .map(|host| host.opaque());
        let positions = &mut self.positions;
        positions.clear();
        choose(index, positions);
        index.sort(positions);
        for rule in positions.iter().map(|&at| &index.rules[at as usize]) {
            let is_sure = rule.is_local && rule.containers.is_empty();
            // A host's names do not count in its own tree.
            let by_names = matches_names(compound_at(&rule.selector, rule.offset), element.element)
                .filter(|_| context != Level::HOST);
            if !by_names
                .unwrap_or_else(|| !is_sure || matches((rule, host), &element, &mut self.caches))
            {
                continue;
            }
            let level = Level { context, layer: rule.layer };
            let matched = Matched {
                block: rule.block.clone(),
                level,
                pseudo: rule.pseudo,
                is_starting: rule.is_starting,
            };
            list.blocks.push((
                matched,
                (!is_sure).then_some(list.tests.len()),
                rule.selector.specificity(),
            ));
            list.tests.extend((!is_sure).then_some((rule, host)));
        }
    }
}
