//! The manual's lists of what is supported, and of what is not, are true.

use rvst_style::cssom::{is_valid_declaration, supports_declaration};
use rvst_style::property_names;

use crate::page::Page;

/// What stands in backticks under a heading.
fn listed(heading: &str) -> Vec<&'static str> {
    let section = include_str!("../../../../docs/css.md")
        .split("\n## ")
        .find(|section| section.starts_with(heading));
    section.unwrap().split('`').skip(1).step_by(2).collect()
}

#[test]
fn the_properties_are_those_listed() {
    let patterns = listed("Properties");
    let covers = |pattern: &str, name: &str| {
        pattern.strip_suffix('*').map_or(pattern == name, |start| name.starts_with(start))
    };
    for name in property_names() {
        let plain = name.trim_start_matches("-webkit-");
        assert!(
            patterns.iter().any(|pattern| covers(pattern, name) || covers(pattern, plain)),
            "{name} is not listed"
        );
    }
    for pattern in patterns {
        assert!(
            property_names().iter().any(|name| covers(pattern, name)),
            "{pattern} is not supported"
        );
    }
}

#[test]
fn what_is_listed_as_unsupported_is_reported() {
    for entry in listed("Not supported") {
        let css = match entry.chars().next() {
            Some('@' | ':') => format!("{entry} {{}}"),
            _ if entry.contains(": ") => format!("p {{ {entry} }}"),
            _ => {
                assert!(!supports_declaration(entry, "inherit"), "{entry} is supported");
                format!("p {{ {entry}: inherit }}")
            }
        };
        assert_eq!(Page::new(&css, "").styles.diagnostics().len(), 1, "{entry}");
    }
}

#[test]
fn what_is_listed_as_not_honoured_is_denied() {
    let words = ["getComputedStyle", "CSS.supports", "@supports"];
    for entry in listed("Kept, but").into_iter().filter(|entry| !words.contains(entry)) {
        let (name, value) = entry.split_once(": ").unwrap_or((entry, "inherit"));
        assert!(is_valid_declaration(name, value) && !supports_declaration(name, value), "{entry}");
    }
}
