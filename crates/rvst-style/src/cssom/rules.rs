//! Splits a sheet or a rule into the rules inside it, for `cssRules`.

use rvst_protocol::services::css::{Contents, Nesting, RuleText};

use crate::selector;
use crate::syntax::scan::{self, Item};

const AT_RULES: &[&str] = &[
    "container",
    "counter-style",
    "font-face",
    "import",
    "keyframes",
    "-webkit-keyframes",
    "layer",
    "media",
    "page",
    "position-try",
    "property",
    "scope",
    "starting-style",
    "supports",
];

/// Reads one level of rules.
pub fn read_contents(text: &str, nesting: Nesting) -> Contents {
    let parent = selector::parse("*", None).filter(|_| nesting == Nesting::Style);
    let mut contents = Contents { declarations: String::new(), rules: Vec::new() };
    let rule = |name, prelude: &str, body: Option<&str>| RuleText {
        name,
        prelude: prelude.into(),
        body: body.map(Into::into),
    };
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
                contents.rules.push(rule(String::new(), prelude, Some(body)));
            }
            Item::At { name, prelude, body }
                if AT_RULES.iter().any(|known| name.eq_ignore_ascii_case(known)) =>
            {
                contents.rules.push(rule(name.to_ascii_lowercase(), prelude, body));
            }
            _ => {}
        }
    }
    contents
}

/// The names and values in the block of an at-rule.
pub fn read_descriptors(block: &str) -> Vec<(String, String)> {
    let mut descriptors = Vec::new();
    for item in scan::items(block, false) {
        if let Item::Declaration { name, value, important: false } = item {
            descriptors.push((name.to_ascii_lowercase(), value.to_string()));
        }
    }
    descriptors
}

/// <https://drafts.csswg.org/cssom/#serializing-selectors>
pub fn serialize_selector(text: &str, is_nested: bool) -> Option<String> {
    selector::parse_as_written(text, is_nested).map(|list| cssparser::ToCss::to_css_string(&list))
}
