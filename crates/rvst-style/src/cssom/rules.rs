//! Splits a sheet or a rule into the rules inside it, for `cssRules`.

use serde::{Deserialize, Serialize};

use crate::selector;
use crate::syntax::scan::{self, Item};

/// What some text is the inside of.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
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
pub struct RuleText<'a> {
    /// The name of an at-rule, in lower case; otherwise empty.
    pub name: String,
    /// What stands before the block.
    pub prelude: &'a str,
    /// What the block holds, if there is one.
    pub body: Option<&'a str>,
}

/// The inside of a sheet or of a rule.
#[derive(Debug, PartialEq, Serialize)]
pub struct Contents<'a> {
    /// Its own declarations, as written.
    pub declarations: String,
    /// The rules, without those that are invalid.
    pub rules: Vec<RuleText<'a>>,
}

const AT_RULES: &[&str] = &[
    "container",
    "font-face",
    "import",
    "keyframes",
    "-webkit-keyframes",
    "layer",
    "media",
    "page",
    "property",
    "starting-style",
    "supports",
];

/// Reads one level of rules.
pub fn read_contents(text: &str, nesting: Nesting) -> Contents<'_> {
    let parent = selector::parse("*", None).filter(|_| nesting == Nesting::Style);
    let mut contents = Contents { declarations: String::new(), rules: Vec::new() };
    for item in scan::items(text, nesting != Nesting::Style) {
        match item {
            Item::Declaration { name, value, important } => {
                contents.declarations +=
                    &format!("{name}: {value}{};", if important { " !important" } else { "" });
            }
            Item::Qualified { prelude, body }
                if nesting == Nesting::Keyframes
                    || selector::parse(prelude, parent.as_ref()).is_some() =>
            {
                contents.rules.push(RuleText { name: String::new(), prelude, body: Some(body) });
            }
            Item::At { name, prelude, body }
                if AT_RULES.iter().any(|known| name.eq_ignore_ascii_case(known)) =>
            {
                contents.rules.push(RuleText { name: name.to_ascii_lowercase(), prelude, body });
            }
            _ => {}
        }
    }
    contents
}
