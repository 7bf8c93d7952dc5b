//! Splits a sheet or a rule into the rules inside it, for `cssRules`.

use rvst_protocol::services::css::{Contents, Nesting, RuleText};

use crate::Pseudo;
use crate::selector::{self, Namespaces, PseudoElement};
use crate::syntax::scan::{self, Item};

const BLOCK_RULES: &str = "container counter-style font-face font-feature-values \
    font-palette-values keyframes -webkit-keyframes layer media page position-try property scope \
    starting-style supports";
/// Those that may stand in a style rule.
const NESTED_RULES: &str = "container layer media scope starting-style supports";
/// The name under which declarations that follow a nested rule are listed.
const NESTED_DECLARATIONS: &str = "-declarations";

fn is_among(names: &str, name: &str) -> bool {
    names.split(' ').any(|each| each == name)
}

/// Reads one level of rules, which may use the prefixes of these `@namespace` rules.
pub fn read_contents(text: &str, nesting: Nesting, namespaces: &str) -> Contents {
    let mut namespaces = Namespaces::parse(namespaces);
    let is_nested = nesting == Nesting::Style;
    let (mut declarations, mut rules) = (String::new(), Vec::<RuleText>::new());
    let mut is_whole = true;
    for item in scan::items(text, !is_nested) {
        let (name, prelude, body) = match item {
            Item::Declaration { name, value, important } => {
                if rules.last().is_some_and(|last| last.name != NESTED_DECLARATIONS) {
                    let name = NESTED_DECLARATIONS.into();
                    rules.push(RuleText { name, prelude: String::new(), body: None });
                }
                let run = rules.last_mut().map(|last| last.body.get_or_insert_default());
                *run.unwrap_or(&mut declarations) +=
                    &format!("{name}: {value}{};", if important { " !important" } else { "" });
                continue;
            }
            Item::Qualified { prelude, body } => (String::new(), prelude, Some(body)),
            Item::At { name, prelude, body } => (name.to_ascii_lowercase(), prelude, body),
            Item::Junk(_) => ("-junk".into(), "", None),
        };
        let follows_only =
            |names| rules.iter().all(|it| it.body.is_none() && is_among(names, &it.name));
        let is_valid = match (&*name, body) {
            _ if nesting == Nesting::Keyframes => name.is_empty(),
            ("", _) => selector::parse_as_written(prelude, is_nested, &namespaces).is_some(),
            (_, Some(_)) => is_among(if is_nested { NESTED_RULES } else { BLOCK_RULES }, &name),
            ("layer", None) => true,
            ("import", None) => follows_only("import layer"),
            ("namespace", None) => {
                follows_only("import layer namespace") && namespaces.declare(prelude).is_some()
            }
            _ => false,
        };
        is_whole &= is_valid;
        if is_valid {
            rules.push(RuleText { name, prelude: prelude.into(), body: body.map(Into::into) });
        }
    }
    Contents { declarations, rules, is_whole }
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
pub fn serialize_selector(text: &str, is_nested: bool, namespaces: &str) -> Option<String> {
    let list = selector::parse_as_written(text, is_nested, &Namespaces::parse(namespaces))?;
    Some(cssparser::ToCss::to_css_string(&list))
}

/// What the second argument of `getComputedStyle` names: a pseudo-element, the element itself, or
/// nothing that has a style.
pub fn read_pseudo(text: &str) -> Option<Option<Pseudo>> {
    if !text.starts_with(':') {
        return Some(Pseudo::named(text));
    }
    let list = selector::parse_as_written(text, false, &Namespaces::default())?;
    let [only] = list.slice() else { return None };
    match only.pseudo_element().filter(|_| text.trim_ascii_end() == text)? {
        PseudoElement::Generated(pseudo) => Some(Some(*pseudo)),
        PseudoElement::Control(_) => Some(None),
    }
}
