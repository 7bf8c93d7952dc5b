//! The sheets of the document and of each shadow tree, kept in step with the tree.

use std::iter::successors;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use rvst_core::{NodeId, Viewport};
use rvst_protocol::services::css::{SheetEdit, SheetOwner};
use rvst_tree::{Change, Document, Element, Journal, atom};

use super::index::is_plain;
use super::sheet_cache::{Load, SheetCache};
use super::sheet_sets::{is_in_chosen_set, links_sheet, preferred_title};
use super::{Index, user_agent};
use crate::grammar::resolve_url;
use crate::selector::ElementRef;
use crate::sheet::{KeyframesRule, MediaList, Registry, Sheet, Source};
use crate::values::Name;
use crate::{Diagnostic, FontFace};

#[derive(Default)]
struct Entry {
    /// That of its element. Script may edit a new element's sheet before the journal has told that
    /// the last holder of its id is gone.
    serial: u32,
    /// The tree that its element was in when it was last read.
    scope: Option<NodeId>,
    /// A link's `href`, and the address that it stood for when it was set.
    link: Option<(Name, Name)>,
    is_announced: bool,
    edited: Option<Vec<String>>,
    disabled: bool,
    /// A constructed sheet's own base address.
    base_url: Option<Name>,
    /// None until it is next needed.
    sheet: Option<Rc<Sheet>>,
}

#[derive(Default)]
pub(crate) struct Scopes {
    pub sheet_cache: SheetCache,
    pub base_url: Name,
    /// Links that have loaded or failed since this was last taken.
    pub settled_links: Vec<(NodeId, bool)>,
    pub font_faces: Rc<[FontFace]>,
    /// What `@property` and script have registered.
    pub registry: Registry,
    pub registered_by_script: Registry,
    user_agent: Rc<Index>,
    entries: FxHashMap<SheetOwner, Entry>,
    /// The serial of each document or shadow root that has adopted sheets, and their numbers.
    adopted: FxHashMap<NodeId, (u32, Vec<u32>)>,
    indexes: FxHashMap<NodeId, Rc<Index>>,
    /// Trees with the same sheets, as a component's instances have, share an index.
    shared: FxHashMap<Vec<*const Sheet>, Rc<Index>>,
    /// Elements whose sheets have changed, or may have.
    touched: FxHashSet<NodeId>,
    stale: FxHashSet<NodeId>,
    viewport: Option<Viewport>,
}

/// How the rules of a tree have changed.
pub(crate) enum NewRules {
    /// In any way.
    In(NodeId),
    /// The document has more, from this position of its index on.
    From(usize),
}

fn is_owner(element: &Element) -> bool {
    element.name == atom!("style") || element.is_html(&atom!("link"))
}

fn serial_of(document: &Document, node: NodeId) -> u32 {
    document.node(node).map_or(0, |node| node.serial)
}

impl Scopes {
    pub fn user_agent(&self) -> &Index {
        &self.user_agent
    }

    /// Adds rules to the default sheet, in place of those that were added before.
    pub fn extend_default_sheet(&mut self, text: Option<String>, viewport: &Viewport) {
        self.user_agent = user_agent::index(viewport);
        if let Some(text) = text {
            let mut sheets = self.user_agent.sheets.clone();
            sheets.push(Sheet::parse(Source::new(text, &sheets[0].source.url)));
            self.user_agent = Rc::new(Index::build(&sheets, viewport, &mut self.sheet_cache));
        }
    }

    /// The author's rules in the document or in a shadow tree.
    pub fn index(&self, scope: NodeId) -> Option<&Index> {
        self.indexes.get(&scope).map(Rc::as_ref)
    }

    /// The keyframes of a name: those of the element's tree or one around it, or for a host its own.
    pub fn keyframes(
        &self,
        document: &Document,
        element: ElementRef,
        scope: NodeId,
        name: &str,
    ) -> Option<Rc<KeyframesRule>> {
        let outwards = successors(Some(scope), |&scope| {
            Some(document.tree_root(document.parent_or_host(scope)?))
        });
        let indexes =
            outwards.chain(element.node.shadow_root).filter_map(|scope| self.index(scope));
        indexes.chain([self.user_agent()]).find_map(|index| index.keyframes.get(name).cloned())
    }

    pub fn all_indexes(&self) -> impl Iterator<Item = &Index> {
        self.shared.values().chain([&self.user_agent]).map(Rc::as_ref)
    }

    pub fn sheet(&self, node: NodeId) -> Option<&Source> {
        Some(&self.entries.get(&SheetOwner::Element(node))?.sheet.as_ref()?.source)
    }

    /// Whether a sheet belongs to a child of this element, or of its shadow root.
    pub fn is_parent_of_owner(&self, element: &ElementRef, source: &Source) -> bool {
        self.entries.iter().any(|(owner, entry)| {
            let (SheetOwner::Element(node), Some(sheet)) = (owner, &entry.sheet) else {
                return false;
            };
            let parent = element.document.parent(*node);
            std::ptr::eq(&*sheet.source, source)
                && parent.is_some()
                && [Some(element.id), element.node.shadow_root].contains(&parent)
        })
    }

    /// Counter styles and position options count in the document's own sheets alone.
    pub fn definitions(&self) -> Option<&crate::sheet::Definitions> {
        Some(&self.index(NodeId::DOCUMENT)?.definitions)
    }

    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        let mut sheets: Vec<_> = self.shared.values().flat_map(|index| &index.sheets).collect();
        sheets
            .sort_by(|a, b| (&a.source.url, &a.source.text).cmp(&(&b.source.url, &b.source.text)));
        sheets.dedup_by(|a, b| Rc::ptr_eq(a, b));
        let mut seen = FxHashSet::default();
        sheets
            .into_iter()
            .flat_map(|sheet| sheet.diagnostics())
            .filter(|each| seen.insert(each.message.clone()))
            .collect()
    }

    pub fn default_sheet_diagnostics(&self) -> Vec<Diagnostic> {
        self.user_agent.sheets.iter().flat_map(|sheet| sheet.diagnostics()).collect()
    }

    pub fn edit(&mut self, document: &Document, owner: SheetOwner, edit: SheetEdit) {
        let entry = self.entry(document, owner);
        match (edit, owner) {
            (SheetEdit::Replace(rules), _) => entry.edited = Some(rules),
            (SheetEdit::Splice(at, count, inserted), _) => {
                let rules = entry.edited.get_or_insert_default();
                rules.splice(
                    at.min(rules.len())..at.saturating_add(count).min(rules.len()),
                    inserted,
                );
            }
            (SheetEdit::Base(url), _) => entry.base_url = Some(url.into()),
            (SheetEdit::Disable(disabled), _) => entry.disabled = disabled,
            (SheetEdit::Reset, SheetOwner::Element(_)) => {
                (entry.edited, entry.disabled) = (None, false)
            }
            (SheetEdit::Reset, SheetOwner::Constructed(_)) => drop(self.entries.remove(&owner)),
        }
        match owner {
            SheetOwner::Element(node) => drop(self.touched.insert(node)),
            SheetOwner::Constructed(number) => {
                self.entries.entry(owner).and_modify(|entry| entry.sheet = None);
                self.stale.extend(
                    self.adopted
                        .iter()
                        .filter(|each| each.1.1.contains(&number))
                        .map(|each| each.0),
                );
            }
        }
    }

    fn entry(&mut self, document: &Document, owner: SheetOwner) -> &mut Entry {
        let serial =
            if let SheetOwner::Element(node) = owner { serial_of(document, node) } else { 0 };
        let entry = self.entries.entry(owner).or_default();
        if entry.serial != serial {
            self.stale.extend(std::mem::replace(entry, Entry { serial, ..Entry::default() }).scope);
        }
        entry
    }

    pub fn adopt(&mut self, document: &Document, scope: NodeId, sheets: Vec<u32>) {
        self.adopted.insert(scope, (serial_of(document, scope), sheets));
        self.stale.insert(scope);
    }

    /// Has every tree's sheets looked at again, as when a file has arrived.
    pub fn reconsider(&mut self) {
        self.shared.retain(|_, index| !index.is_incomplete);
        self.stale.extend(self.indexes.keys());
        self.stale.extend(self.entries.values().filter_map(|entry| entry.scope));
    }

    /// Drops the indexes. The next update finds the sheets again, with script's edits.
    pub fn reset(&mut self, document: &Document) {
        self.entries.retain(|owner, entry| match *owner {
            SheetOwner::Element(node) => {
                document.node(node).is_some_and(|node| node.serial == entry.serial)
            }
            SheetOwner::Constructed(_) => true,
        });
        self.adopted.retain(|&scope, adopted| adopted.0 == serial_of(document, scope));
        self.indexes.clear();
        self.shared.clear();
        self.stale.extend(self.adopted.keys().chain([&NodeId::DOCUMENT]));
        self.viewport = None;
        self.gather_definitions();
    }

    fn note(&mut self, document: &Document, journal: &Journal) {
        for &node in &journal.dropped {
            let owner = SheetOwner::Element(node);
            if self
                .entries
                .get(&owner)
                .is_some_and(|entry| entry.serial != serial_of(document, node))
            {
                self.stale.extend(self.entries.remove(&owner).and_then(|entry| entry.scope));
            }
            if self.adopted.get(&node).is_some_and(|adopted| adopted.0 != serial_of(document, node))
            {
                self.adopted.remove(&node);
            }
            self.stale.extend(self.indexes.remove(&node).map(|_| node));
        }
        for change in &journal.changes {
            let subject = match *change {
                Change::Inserted { node } | Change::Shadow { host: node } => {
                    self.discover(document, node);
                    document.parent(node)
                }
                Change::Text { node, .. } => document.parent(node),
                Change::Removed { parent: node, .. } | Change::Attribute { node, .. } => Some(node),
                Change::State { .. } | Change::TopLayer { .. } => None,
            };
            self.touched.extend(
                subject.filter(|&node| document.element(node).is_some_and(|it| is_owner(it))),
            );
        }
    }

    fn discover(&mut self, document: &Document, root: NodeId) {
        let mut roots = smallvec::SmallVec::<[NodeId; 4]>::from_slice(&[root]);
        while let Some(root) = roots.pop() {
            for id in document.subtree(root) {
                roots.extend(document.node(id).and_then(|node| node.shadow_root));
                if document.element(id).is_some_and(|element| is_owner(element)) {
                    self.touched.insert(id);
                }
            }
        }
    }

    /// Follows the journal and the viewport. Returns what has changed.
    pub fn update(
        &mut self,
        document: &Document,
        journal: &Journal,
        viewport: &Viewport,
    ) -> Vec<NewRules> {
        self.note(document, journal);
        let earlier = self.viewport.replace(*viewport);
        if earlier.is_none() {
            self.user_agent = user_agent::index(viewport);
            self.discover(document, NodeId::DOCUMENT);
        } else if earlier != self.viewport {
            self.shared.retain(|_, index| index.suits(viewport));
            self.reconsider();
        }
        for node in std::mem::take(&mut self.touched) {
            if document.element(node).is_some_and(|element| is_owner(element)) {
                let (entry, scope) =
                    (self.entry(document, SheetOwner::Element(node)), document.tree_root(node));
                entry.sheet = None;
                let left = entry.scope.replace(scope);
                self.stale.extend(left.into_iter().chain([scope]));
            }
        }
        if self.stale.is_empty() { Vec::new() } else { self.rebuild(document, viewport) }
    }

    fn rebuild(&mut self, document: &Document, viewport: &Viewport) -> Vec<NewRules> {
        let mut owners: FxHashMap<NodeId, Vec<NodeId>> =
            self.stale.drain().map(|scope| (scope, Vec::new())).collect();
        for (owner, entry) in &self.entries {
            if let (SheetOwner::Element(node), Some(list)) =
                (owner, entry.scope.and_then(|scope| owners.get_mut(&scope)))
            {
                list.push(*node);
            }
        }
        let mut changed = Vec::new();
        for (scope, mut nodes) in owners {
            if nodes.len() > 1 {
                nodes.sort_by_cached_key(|&node| tree_position(document, node));
            }
            let preferred = nodes.iter().find_map(|&node| preferred_title(document.element(node)?));
            let is_chosen = |node| {
                document.element(node).is_some_and(|it| is_in_chosen_set(it, preferred, scope))
            };
            let mut sheets: Vec<_> = nodes
                .into_iter()
                .filter_map(|node| {
                    self.element_sheet(document, node, viewport).filter(|_| is_chosen(node))
                })
                .collect();
            for number in self.adopted.get(&scope).cloned().unwrap_or_default().1 {
                sheets.extend(self.constructed_sheet(number));
            }
            if scope == NodeId::DOCUMENT
                && let Some(start) = self.append(&sheets, viewport)
            {
                changed.push(NewRules::From(start));
                continue;
            }
            let index = (!sheets.is_empty()).then(|| {
                let build = || Rc::new(Index::build(&sheets, viewport, &mut self.sheet_cache));
                self.shared
                    .entry(sheets.iter().map(Rc::as_ptr).collect())
                    .or_insert_with(build)
                    .clone()
            });
            if self.indexes.remove(&scope).as_ref().map(Rc::as_ptr)
                != index.as_ref().map(Rc::as_ptr)
            {
                changed.push(NewRules::In(scope));
            }
            self.indexes.extend(index.map(|index| (scope, index)));
        }
        self.shared.retain(|_, index| Rc::strong_count(index) > 1);
        self.sheet_cache.sweep();
        if changed.iter().any(|it| matches!(it, NewRules::In(NodeId::DOCUMENT) | NewRules::From(_)))
        {
            self.gather_definitions();
        }
        changed
    }

    /// Extends the document's index, if its sheets only have plain ones after them now. Returns the
    /// position of the first new rule.
    fn append(&mut self, sheets: &[Rc<Sheet>], viewport: &Viewport) -> Option<usize> {
        let own = self.indexes.get(&NodeId::DOCUMENT).filter(|it| Rc::strong_count(it) == 2)?;
        let all: Vec<_> = sheets.iter().map(Rc::as_ptr).collect();
        let (known, _) = self.shared.iter().find(|each| Rc::ptr_eq(each.1, own))?;
        let added = &sheets[all.starts_with(known).then_some(known.len())?..];
        let fits = added.iter().all(|sheet| is_plain(&sheet.rules));
        (fits && !added.is_empty() && !self.shared.contains_key(&all)).then_some(())?;
        self.shared.remove(&all[..all.len() - added.len()]);
        let own = self.indexes.get_mut(&NodeId::DOCUMENT)?;
        let start = own.rules.len();
        Rc::get_mut(own)?.append(added, viewport, &mut self.sheet_cache);
        self.shared.insert(all, own.clone());
        Some(start)
    }

    /// Fonts and registered properties count in the document's own sheets alone.
    pub fn gather_definitions(&mut self) {
        let index = self.indexes.get(&NodeId::DOCUMENT).cloned().unwrap_or_default();
        if *self.font_faces != index.font_faces {
            self.font_faces = index.font_faces.as_slice().into();
        }
        self.registry = index.registry.clone();
        self.registry.extend(self.registered_by_script.clone());
    }

    fn constructed_sheet(&mut self, number: u32) -> Option<Rc<Sheet>> {
        let entry = self
            .entries
            .get_mut(&SheetOwner::Constructed(number))
            .filter(|entry| !entry.disabled)?;
        let (rules, url) =
            (entry.edited.as_ref()?, entry.base_url.as_ref().unwrap_or(&self.base_url));
        Some(
            entry
                .sheet
                .get_or_insert_with(|| self.sheet_cache.parse(rules.join("\n").into(), url))
                .clone(),
        )
    }

    /// The sheet of a `style` or `link` element, if it applies.
    fn element_sheet(
        &mut self,
        document: &Document,
        node: NodeId,
        viewport: &Viewport,
    ) -> Option<Rc<Sheet>> {
        let (element, entry) =
            (document.element(node)?, self.entries.get_mut(&SheetOwner::Element(node))?);
        element
            .attribute(&atom!("type"))
            .is_none_or(|kind| kind.is_empty() || kind.eq_ignore_ascii_case("text/css"))
            .then_some(())?;
        if entry.sheet.is_none() {
            let own = match element.name == atom!("link") {
                true => {
                    Some(entry.load(element, &self.base_url, &mut self.sheet_cache, &mut |ok| {
                        self.settled_links.push((node, ok))
                    })?)
                }
                false => None,
            };
            let url = own.as_ref().map_or(&self.base_url, |sheet| &sheet.source.url).clone();
            let text = || {
                document
                    .children(node)
                    .filter_map(|child| document.text(child))
                    .map(|text| &**text)
                    .collect::<String>()
            };
            entry.sheet = Some(match (&entry.edited, own) {
                (Some(rules), _) => self.sheet_cache.parse(rules.join("\n").into(), &url),
                (None, Some(sheet)) => sheet,
                (None, None) => self.sheet_cache.parse(text().into(), &url),
            });
        }
        let suits = element
            .attribute(&atom!("media"))
            .is_none_or(|media| MediaList::parse(media).matches(viewport));
        entry.sheet.clone().filter(|_| suits && !entry.disabled)
    }
}

impl Entry {
    fn load(
        &mut self,
        link: &Element,
        base_url: &str,
        sheet_cache: &mut SheetCache,
        announce: &mut dyn FnMut(bool),
    ) -> Option<Rc<Sheet>> {
        if !links_sheet(link) {
            self.is_announced = false;
            return None;
        }
        let href = link.attribute(&atom!("href")).filter(|href| !href.is_empty())?;
        if self.link.take_if(|link| &*link.0 != href).is_some() {
            (self.is_announced, self.edited) = (false, None);
        }
        let (_, url) = self.link.get_or_insert_with(|| (href.into(), resolve_url(base_url, href)));
        let load = match link.attribute(&atom!("integrity")) {
            Some(integrity) => sheet_cache.load_checked(url, integrity),
            None => sheet_cache.load(url),
        };
        let sheet = match load {
            Load::Pending => return None,
            Load::Failed => None,
            Load::Ready(sheet) => Some(sheet),
        };
        if !std::mem::replace(&mut self.is_announced, true) {
            announce(sheet.is_some());
        }
        // Script sees an empty sheet where a file is missing.
        sheet.or_else(|| Some(sheet_cache.parse("".into(), url)))
    }
}

/// The place of each ancestor among its siblings, outermost first.
fn tree_position(document: &Document, node: NodeId) -> Vec<usize> {
    let place = |id| successors(Some(id), |&id| document.node(id)?.previous_sibling).count();
    let mut path: Vec<_> = successors(Some(node), |&id| document.parent(id)).map(place).collect();
    path.reverse();
    path
}
