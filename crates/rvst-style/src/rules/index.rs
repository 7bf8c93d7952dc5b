//! The rules of one tree, filed by what their subjects must have.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use rvst_core::{ElementState, Viewport};
use rvst_tree::Element;
use selectors::context::QuirksMode;
use selectors::parser::AncestorHashes;

use super::layers::Layers;
use super::sheet_cache::{Load, SheetCache};
use crate::selector::*;
use crate::sheet::{
    Block, ContainerRule, Definitions, KeyframesRule, MediaList, Registry, Rule, ScopeRule, Sheet,
};
use crate::values::{List, Name};
use crate::{FontFace, Pseudo};

/// The most sheets that one tree may import, counting each time that one is imported.
const MAX_IMPORTS: usize = 4096;
const MAX_IMPORT_DEPTH: usize = 16;

/// One selector of a style rule.
pub(crate) struct IndexedRule {
    pub selector: Selector,
    /// Where the selector of the element itself begins, after that of a generated pseudo-element.
    pub offset: usize,
    pub pseudo: Option<Pseudo>,
    pub hashes: AncestorHashes,
    /// Whether the element's name and attributes alone decide if it matches.
    pub is_local: bool,
    /// The states that its subject must be in.
    pub states: ElementState,
    pub is_for_root: bool,
    pub block: Rc<Block>,
    pub layer: u16,
    pub containers: List<Rc<ContainerRule>>,
    /// The `@scope` rules around it, outermost first.
    pub scopes: List<Rc<ScopeRule>>,
    pub is_starting: bool,
}

#[derive(Default)]
pub(crate) struct Index {
    /// Of two with the same layer and specificity, the later is the stronger.
    pub rules: Vec<IndexedRule>,
    by_key: FxHashMap<Option<Key>, Vec<u32>>,
    /// Those that can match the host of this tree.
    pub for_host: Vec<u32>,
    pub for_slotted: Vec<u32>,
    pub for_parts: Vec<u32>,
    /// By the name of the pseudo-element that is part of a control.
    pub for_controls: FxHashMap<Box<str>, Vec<u32>>,
    pub dependencies: Dependencies,
    pub keyframes: FxHashMap<Name, Rc<KeyframesRule>>,
    pub registry: Registry,
    pub definitions: Definitions,
    pub font_faces: Vec<FontFace>,
    /// Every sheet that was read, imported ones too.
    pub sheets: Vec<Rc<Sheet>>,
    /// Whether an import has yet to arrive.
    pub is_incomplete: bool,
    media: Vec<(Rc<MediaList>, bool)>,
}

/// The at-rules around a rule.
#[derive(Clone, Default)]
struct RuleContext {
    layer: usize,
    containers: List<Rc<ContainerRule>>,
    scopes: List<Rc<ScopeRule>>,
    is_starting: bool,
}

struct Builder<'a> {
    index: &'a mut Index,
    layers: Layers,
    /// Each with the number of its layer, whose rank is known only at the end.
    rules: Vec<(usize, IndexedRule)>,
    keyframes: Vec<(usize, Name, Rc<KeyframesRule>)>,
    importing: Vec<Name>,
    imports: usize,
    viewport: &'a Viewport,
    sheet_cache: &'a mut SheetCache,
}

impl Index {
    pub(super) fn build(
        sheets: &[Rc<Sheet>],
        viewport: &Viewport,
        sheet_cache: &mut SheetCache,
    ) -> Self {
        let mut index = Self::default();
        index.append(sheets, viewport, sheet_cache);
        index
    }

    /// Adds sheets after those that it has. Unless they are the first, they must be [plain](is_plain).
    pub(super) fn append(
        &mut self,
        sheets: &[Rc<Sheet>],
        viewport: &Viewport,
        sheet_cache: &mut SheetCache,
    ) {
        let mut builder = Builder {
            index: self,
            layers: Layers::new(),
            rules: Vec::new(),
            keyframes: Vec::new(),
            importing: Vec::new(),
            imports: 0,
            viewport,
            sheet_cache,
        };
        sheets.iter().for_each(|sheet| builder.add_sheet(sheet, &RuleContext::default()));
        let Builder { layers, rules, mut keyframes, .. } = builder;
        let ranks = layers.ranks();
        keyframes.sort_by_key(|each| ranks[each.0]);
        self.keyframes.extend(keyframes.into_iter().map(|(_, name, rule)| (name, rule)));
        self.rules.reserve(rules.len());
        for (layer, rule) in rules {
            self.file(IndexedRule { layer: ranks[layer], ..rule });
        }
    }

    /// Puts positions in order of strength, weakest first.
    pub fn sort(&self, positions: &mut Vec<u32>) {
        positions.sort_unstable_by_key(|&at| {
            let rule = &self.rules[at as usize];
            (rule.layer, rule.selector.specificity(), at)
        });
        positions.dedup();
    }

    /// What an element must have, one of, for the rules from `start` on. None if any may match.
    pub fn keys_from(&self, start: usize) -> Option<FxHashSet<Key>> {
        let key_of = |rule: &IndexedRule| {
            let key = Key::of_compound(compound_at(&rule.selector, rule.offset), true);
            key.filter(|_| !rule.selector.is_slotted() && !rule.selector.is_part())
        };
        self.rules[start..].iter().map(key_of).collect()
    }

    fn file(&mut self, rule: IndexedRule) {
        let position = self.rules.len() as u32;
        let subject = compound_at(&rule.selector, rule.offset);
        let key = Key::of_compound(subject, true);
        self.dependencies.add_selector(&rule.selector, key.clone());
        let list = match subject.first() {
            Some(Component::PseudoElement(PseudoElement::Control(name))) => {
                self.for_controls.entry(name.clone()).or_default()
            }
            _ if rule.selector.is_slotted() => &mut self.for_slotted,
            _ if rule.selector.is_part() => &mut self.for_parts,
            _ => {
                if rule.selector.matches_featureless_host(!rule.scopes.is_empty()).may_match() {
                    self.for_host.push(position);
                }
                self.by_key.entry(key).or_default()
            }
        };
        list.push(position);
        self.rules.push(rule);
    }

    /// Adds the positions of the rules that may match an element of this tree.
    pub fn candidates(&self, element: &Element, found: &mut Vec<u32>) {
        for key in Key::all_of(element).map(Some).chain([None]) {
            found.extend(self.by_key.get(&key).into_iter().flatten());
        }
    }

    /// Whether any selector names the element's id.
    pub fn names_id(&self, element: &Element) -> bool {
        element
            .id
            .clone()
            .is_some_and(|id| self.dependencies.of(&Feature::Key(Key::Id(id))).is_some())
    }

    /// Whether every media query still has the answer that it had.
    pub(super) fn suits(&self, viewport: &Viewport) -> bool {
        self.media.iter().all(|(list, held)| list.matches(viewport) == *held)
    }
}

impl Builder<'_> {
    fn add_sheet(&mut self, sheet: &Rc<Sheet>, setting: &RuleContext) {
        self.index.sheets.push(sheet.clone());
        self.add_rules(&sheet.rules, setting);
    }

    fn add_rules(&mut self, rules: &[Rule], setting: &RuleContext) {
        for rule in rules {
            match rule {
                Rule::Style(selectors, block) => {
                    let indexed = selectors
                        .slice()
                        .iter()
                        .filter_map(|selector| prepare(selector, block, setting));
                    self.rules.extend(indexed.map(|rule| (setting.layer, rule)));
                }
                Rule::Media(list, inner) => {
                    let holds = list.matches(self.viewport);
                    self.index.media.push((list.clone(), holds));
                    if holds {
                        self.add_rules(inner, setting);
                    }
                }
                Rule::Container(query, inner) => {
                    let containers = setting.containers.iter().chain([query]).cloned().collect();
                    self.add_rules(inner, &RuleContext { containers, ..setting.clone() });
                }
                Rule::Scope(rule, inner) => {
                    for selector in rule.start.iter().chain(&rule.end).flat_map(Selectors::slice) {
                        self.index.dependencies.add_scope_boundary(selector);
                    }
                    let scopes = setting.scopes.iter().chain([rule]).cloned().collect();
                    self.add_rules(inner, &RuleContext { scopes, ..setting.clone() });
                }
                Rule::CounterStyle(name, body) => {
                    drop(self.index.definitions.counter_styles.insert(name.clone(), body.clone()))
                }
                Rule::FeatureValues(values) => {
                    self.index.definitions.feature_values.extend_from_slice(values)
                }
                Rule::Palette(name, values) => {
                    drop(self.index.definitions.palettes.insert(name.clone(), values.clone()))
                }
                Rule::PositionTry(name, block) => {
                    drop(self.index.definitions.position_tries.insert(name.clone(), block.clone()))
                }
                Rule::Layer(path, inner) => {
                    let layer = self.layers.enter(setting.layer, path);
                    self.add_rules(inner, &RuleContext { layer, ..setting.clone() });
                }
                Rule::StartingStyle(inner) => {
                    self.add_rules(inner, &RuleContext { is_starting: true, ..setting.clone() })
                }
                Rule::Import(url) => self.import(url, setting),
                Rule::Keyframes(name, rule) => {
                    self.keyframes.push((setting.layer, name.clone(), rule.clone()))
                }
                Rule::FontFace(face) => self.index.font_faces.push((**face).clone()),
                Rule::Property(name, registration) => {
                    drop(self.index.registry.insert(name.clone(), registration.clone()))
                }
            }
        }
    }

    fn import(&mut self, url: &Name, setting: &RuleContext) {
        if self.importing.contains(url) {
            return;
        }
        self.imports += 1;
        if self.imports > MAX_IMPORTS || self.importing.len() >= MAX_IMPORT_DEPTH {
            self.sheet_cache
                .warnings
                .push(format!("the style sheet {url} was skipped: there are too many imports"));
            return;
        }
        match self.sheet_cache.load(url) {
            Load::Ready(sheet) => {
                self.importing.push(url.clone());
                self.add_sheet(&sheet, setting);
                self.importing.pop();
            }
            Load::Pending => self.index.is_incomplete = true,
            Load::Failed => {}
        }
    }
}

/// Whether rules leave the layers and the registered properties of earlier sheets as they are.
pub(super) fn is_plain(rules: &[Rule]) -> bool {
    rules.iter().all(|rule| match rule {
        Rule::Style(..) | Rule::Keyframes(..) | Rule::FontFace(_) => true,
        Rule::Media(_, inner) | Rule::Container(_, inner) | Rule::StartingStyle(inner) => {
            is_plain(inner)
        }
        _ => false,
    })
}

/// None for a selector that cannot match, such as `::selection:window-inactive`.
fn prepare(selector: &Selector, block: &Rc<Block>, setting: &RuleContext) -> Option<IndexedRule> {
    let (pseudo, offset) = match compound_at(selector, 0) {
        [Component::PseudoElement(PseudoElement::Generated(pseudo))] => (Some(*pseudo), 2),
        [Component::PseudoElement(PseudoElement::Generated(pseudo)), classes @ ..] => {
            let Pseudo::Scrollbar(part, _) = *pseudo else { return None };
            let state = crate::ScrollbarState::required_by(classes)?;
            (Some(Pseudo::Scrollbar(part, state)), classes.len() + 2)
        }
        _ => (None, 0),
    };
    let subject = compound_at(selector, offset);
    let states = subject.iter().filter_map(|component| match component {
        Component::NonTSPseudoClass(class) => class.required_state(),
        _ => None,
    });
    Some(IndexedRule {
        states: states.collect(),
        is_for_root: subject.contains(&Component::Root),
        selector: selector.clone(),
        offset,
        pseudo,
        hashes: AncestorHashes::new(selector, QuirksMode::NoQuirks),
        is_local: setting.scopes.is_empty()
            && selector.iter_raw_match_order().skip(offset).all(is_local),
        block: block.clone(),
        layer: 0,
        containers: setting.containers.clone(),
        scopes: setting.scopes.clone(),
        is_starting: setting.is_starting,
    })
}

fn is_local(component: &Component) -> bool {
    match component {
        Component::Is(list) | Component::Where(list) | Component::Negation(list) => {
            list.slice().iter().all(|inner| inner.iter_raw_match_order().all(is_local))
        }
        Component::LocalName(_)
        | Component::ID(_)
        | Component::Class(_)
        | Component::AttributeInNoNamespace { .. }
        | Component::AttributeInNoNamespaceExists { .. }
        | Component::AttributeOther(_)
        | Component::Namespace(..)
        | Component::ExplicitUniversalType => true,
        _ => false,
    }
}
