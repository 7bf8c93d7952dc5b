//! The CSS Object Model: declarations, rules, computed styles and media queries.

use rvst_core::NodeId;
use serde::{Deserialize, Serialize};

use crate::service::service;

service! {
    /// Answers the CSS Object Model. A `block` is the text of some declarations.
    Css {
        /// The block without what is invalid, as `cssText` writes it.
        json normalize(block: String) -> String;
        /// The longhands that a block sets.
        json names(block: String) -> Vec<String>;
        /// A property's value in a block, and whether it is important.
        json get(block: String, name: String) -> Option<(String, bool)>;
        /// Answers the new block, or null if the value is invalid.
        json set(block: String, name: String, value: String, important: bool) -> Option<String>;
        /// The resolved value of a property, or an empty string.
        json computed(node: NodeId, pseudo: Option<String>, name: String) -> String;
        /// The properties that an element's computed style lists.
        json computed_names(node: NodeId, pseudo: Option<String>) -> Vec<String>;
        /// Evaluates the condition of an `@supports` rule.
        json supports(condition: String) -> bool;
        /// Whether a property takes a value, and RVST honours it.
        json supports_declaration(name: String, value: String) -> bool;
        /// Whether a property takes a value.
        json is_valid_declaration(name: String, value: String) -> bool;
        /// Evaluates each list of media queries.
        json match_media(queries: Vec<String>) -> Vec<bool>;
        /// A selector list as CSSOM writes it, or null if it is invalid.
        json serialize_selector(text: String, is_nested: bool, namespaces: String) -> Option<String>;
        /// The names and values in the block of an at-rule, as written.
        json descriptors(block: String) -> Vec<(String, String)>;
        /// Reads one level of rules. `namespaces` holds the `@namespace` rules of their sheet.
        json contents(text: String, nesting: Nesting, namespaces: String) -> Contents;
        /// The text of a link's sheet, once it has loaded.
        json sheet_text(node: NodeId) -> Option<String>;
        /// The text of an imported sheet, once it has loaded.
        json imported_text(url: String) -> Option<String>;
        /// Applies what script did to a sheet.
        json edit_sheet(owner: SheetOwner, edit: SheetEdit);
        /// Sets the constructed sheets of the document or of a shadow root.
        json adopt(scope: NodeId, sheets: Vec<u32>);
        /// Registers a custom property. Answers whether its definition is valid.
        json register_property(
            name: String,
            syntax: String,
            inherits: bool,
            initial: Option<String>,
        ) -> bool;
        /// Sets what relative addresses are resolved against.
        json set_base(url: String);
        /// Starts to load the links that have been added.
        numbers load();
    }
}

/// What some text is the inside of.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub enum Nesting {
    /// A sheet, or a grouping rule outside any style rule.
    Sheet,
    /// A style rule, or another rule that holds declarations.
    Style,
    /// `@keyframes`.
    Keyframes,
}

/// One rule, as written.
#[derive(Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct RuleText {
    /// The name of an at-rule, in lower case; otherwise empty.
    pub name: String,
    /// What stands before the block.
    pub prelude: String,
    /// What the block holds, if there is one.
    pub body: Option<String>,
}

/// The inside of a sheet or of a rule.
#[derive(Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Contents {
    /// The declarations before its first rule, as written. Later ones are rules named `-declarations`.
    pub declarations: String,
    /// The rules, without those that are invalid.
    pub rules: Vec<RuleText>,
    /// Whether none was.
    pub is_whole: bool,
}

/// What a sheet that script can edit belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub enum SheetOwner {
    /// A `style` or `link` element.
    Element(NodeId),
    /// A constructed sheet, by the number that script gave it.
    Constructed(u32),
}

/// A change that script makes to a sheet.
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub enum SheetEdit {
    /// Replaces the sheet's own text with these rules.
    Replace(Vec<String>),
    /// At a position, removes so many of the rules that `Replace` gave, and inserts others.
    Splice(usize, usize, Vec<String>),
    /// Turns the sheet off, or on again.
    Disable(bool),
    /// Sets what a constructed sheet's addresses are resolved against.
    Base(String),
    /// Undoes every edit. A constructed sheet is forgotten.
    Reset,
}
