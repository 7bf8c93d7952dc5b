//! The prefixes that a sheet's `@namespace` rules declare.
//!
//! <https://drafts.csswg.org/css-namespaces-3/#declaration>

use rvst_tree::{Atom, Namespace};

use super::Word;
use super::key::namespace_hash;
use crate::syntax::scan::{self, Item};
use crate::syntax::{Input, tokenize};

/// A namespace that a selector asks for. The default is none at all.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct NamespaceUrl {
    url: Atom,
    /// None for one that the tree cannot tell from others, which no element is taken to have.
    pub of_elements: Option<Namespace>,
}

impl NamespaceUrl {
    fn new(url: &str) -> Self {
        let of_elements = match url {
            "http://www.w3.org/1999/xhtml" => Some(Namespace::Html),
            "http://www.w3.org/2000/svg" => Some(Namespace::Svg),
            "http://www.w3.org/1998/Math/MathML" => Some(Namespace::MathMl),
            "" => Some(Namespace::Other),
            _ => None,
        };
        Self { url: url.into(), of_elements }
    }

    /// What the names of its attributes start with in the tree.
    pub fn attribute_prefix(&self) -> Option<&'static str> {
        match &*self.url {
            "" => Some(""),
            "http://www.w3.org/1999/xlink" => Some("xlink:"),
            "http://www.w3.org/XML/1998/namespace" => Some("xml:"),
            _ => None,
        }
    }
}

impl Default for NamespaceUrl {
    fn default() -> Self {
        Self::new("")
    }
}

impl precomputed_hash::PrecomputedHash for NamespaceUrl {
    fn precomputed_hash(&self) -> u32 {
        namespace_hash(self.of_elements.unwrap_or(Namespace::Other))
    }
}

/// Each declaration with its prefix, which for the default namespace is none.
#[derive(Default)]
pub(crate) struct Namespaces(Vec<(Option<Word>, NamespaceUrl)>);

impl Namespaces {
    /// Those of some `@namespace` rules.
    pub fn parse(rules: &str) -> Self {
        let mut all = Self::default();
        for item in scan::items(rules, true) {
            if let Item::At { prelude, .. } = item {
                all.declare(prelude);
            }
        }
        all
    }

    /// Takes the prelude of a rule, if it is valid.
    pub fn declare(&mut self, prelude: &str) -> Option<()> {
        let tokens = tokenize(prelude)?;
        let mut input = Input(&tokens);
        let prefix = input.ident().map(|name| Word::from(&**name));
        let url = input.url().or_else(|| input.text())?;
        self.0.push(input.finish((prefix, NamespaceUrl::new(url)))?);
        Some(())
    }

    pub(super) fn get(&self, prefix: Option<&Word>) -> Option<NamespaceUrl> {
        self.0.iter().rfind(|each| each.0.as_ref() == prefix).map(|each| each.1.clone())
    }
}
