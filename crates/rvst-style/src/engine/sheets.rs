//! How sheets reach the engine from outside the tree: loading, and edits by script.

use std::rc::Rc;
use std::sync::Arc;

use rvst_core::{NodeId, Resource, ResourceError, Resources};
use rvst_tree::Document;

use super::StyleEngine;
use super::table::{RestyleHint, Styled};
use crate::selector::Key;
use crate::sheet::Registration;
use crate::values::Name;
use crate::{SheetEdit, SheetOwner};

impl StyleEngine {
    /// Says where `<link>` and `@import` read from. Local files are read during an update.
    pub fn set_resources(&mut self, resources: Arc<dyn Resources>) {
        self.scopes.sheet_cache.resources = Some(resources);
    }

    /// Sets the address that relative ones in the document are resolved against from now on.
    pub fn set_base_url(&mut self, url: &str) {
        self.scopes.base_url = url.into();
    }

    /// The addresses of sheets that must be read elsewhere, and handed to [`Self::provide_sheet`].
    pub fn take_sheet_requests(&mut self) -> Vec<Name> {
        std::mem::take(&mut self.scopes.sheet_cache.requests)
    }

    /// Takes a sheet that was asked for, or the reason that it could not be read.
    pub fn provide_sheet(&mut self, url: &str, outcome: Result<Resource, ResourceError>) {
        self.scopes.sheet_cache.provide(&url.into(), outcome);
        self.scopes.reconsider();
    }

    /// The `link` elements that have settled since the last call, each with whether it loaded.
    pub fn take_settled_links(&mut self) -> Vec<(NodeId, bool)> {
        std::mem::take(&mut self.scopes.settled_links)
    }

    /// What could not be loaded since the last call, for the developer to read.
    pub fn take_warnings(&mut self) -> Vec<String> {
        std::mem::take(&mut self.scopes.sheet_cache.warnings)
    }

    /// The text of an element's sheet, if it has one.
    pub fn sheet_text(&self, owner: NodeId) -> Option<&str> {
        Some(&self.scopes.sheet(owner)?.text)
    }

    /// The text of the sheet at an address, unless it is still on its way or has failed.
    pub fn imported_text(&mut self, url: &str) -> Option<Name> {
        self.scopes.sheet_cache.text_at(&url.into())
    }

    /// Applies what script did to a sheet.
    pub fn edit_sheet(&mut self, document: &Document, owner: SheetOwner, edit: SheetEdit) {
        self.scopes.edit(document, owner, edit);
    }

    /// Sets the constructed sheets that apply in the document or a shadow root, after its own.
    pub fn adopt_sheets(&mut self, document: &Document, scope: NodeId, sheets: Vec<u32>) {
        self.scopes.adopt(document, scope, sheets);
    }

    /// Marks the elements that the document's rules from `start` on may match, and those that may
    /// name new keyframes.
    pub(super) fn follow_added_rules(&mut self, document: &Document, start: usize) {
        let index = self.scopes.index(NodeId::DOCUMENT);
        let Some(keys) = index.and_then(|index| index.keys_from(start)) else {
            return self.restyle_everything(document);
        };
        let is_reached = |node, entry: &Styled| {
            let mut own = document.element(node).into_iter().flat_map(|it| Key::all_of(it));
            entry.base.has_motion || own.any(|key| keys.contains(&key))
        };
        self.table.mark_below(document, NodeId::DOCUMENT, RestyleHint::MATCH, is_reached);
    }

    /// Registers a custom property as `CSS.registerProperty` does. Returns whether it was valid.
    pub fn register_property(
        &mut self,
        document: &Document,
        name: &str,
        syntax: &str,
        inherits: bool,
        initial: Option<&str>,
    ) -> bool {
        let Some(registration) =
            Registration::new(syntax, inherits, initial).filter(|_| name.starts_with("--"))
        else {
            return false;
        };
        self.scopes.registered_by_script.insert(name.into(), Rc::new(registration));
        self.scopes.gather_definitions();
        self.restyle_everything(document);
        true
    }
}
