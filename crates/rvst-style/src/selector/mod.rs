//! Selectors: Servo's parser and matcher, over our tree.

mod dependencies;
mod element;
mod highlight;
mod key;
mod namespaces;
mod pseudo;
mod scrollbar;
mod transition;

use std::fmt;

use cssparser::{CowRcStr, ParseError, Parser, ParserInput, SourceLocation, ToCss};
pub(crate) use dependencies::*;
pub(crate) use element::ElementRef;
pub(crate) use key::*;
pub(crate) use namespaces::{NamespaceUrl, Namespaces};
pub(crate) use pseudo::{PseudoClass, PseudoElement, UNMATCHED};
use rvst_tree::Atom;
pub use scrollbar::{ScrollbarPart, ScrollbarState};
use selectors::parser::{ParseRelative, SelectorParseErrorKind};
pub use transition::TransitionPart;
pub(crate) use transition::set_transition_classes;

use crate::syntax::{MAX_NESTING, scan};

pub(crate) type Selector = selectors::parser::Selector<SelectorTypes>;
pub(crate) type Selectors = selectors::SelectorList<SelectorTypes>;
pub(crate) type Component = selectors::parser::Component<SelectorTypes>;

/// The most simple selectors and combinators in one selector; matching recurses through them.
const MAX_COMPONENTS: usize = 512;

/// A name in a selector.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Word(pub Atom);

impl From<&str> for Word {
    fn from(text: &str) -> Self {
        Self(text.into())
    }
}

impl ToCss for Word {
    fn to_css<W: fmt::Write>(&self, out: &mut W) -> fmt::Result {
        cssparser::serialize_identifier(&self.0, out)
    }
}

impl precomputed_hash::PrecomputedHash for Word {
    fn precomputed_hash(&self) -> u32 {
        filter_hash(&self.0)
    }
}

/// The value in an attribute selector.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Quoted(Box<str>);

impl From<&str> for Quoted {
    fn from(text: &str) -> Self {
        Self(text.into())
    }
}

impl AsRef<str> for Quoted {
    fn as_ref(&self) -> &str {
        &self.0
    }
}

impl ToCss for Quoted {
    fn to_css<W: fmt::Write>(&self, out: &mut W) -> fmt::Result {
        cssparser::serialize_string(&self.0, out)
    }
}

/// The types that our selectors are made of.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct SelectorTypes;

impl selectors::SelectorImpl for SelectorTypes {
    type ExtraMatchingData<'a> = ();
    type AttrValue = Quoted;
    type Identifier = Word;
    type LocalName = Word;
    type NamespaceUrl = NamespaceUrl;
    type NamespacePrefix = Word;
    type BorrowedNamespaceUrl = NamespaceUrl;
    type BorrowedLocalName = Word;
    type NonTSPseudoClass = PseudoClass;
    type PseudoElement = PseudoElement;
}

struct SelectorParser<'a> {
    namespaces: &'a Namespaces,
    /// Whether `:is()` may hold what is not understood, and unknown `::-webkit-` names pass.
    forgiving: bool,
}

type Parsed<'i, T> = Result<T, ParseError<'i, SelectorParseErrorKind<'i>>>;

fn known<'i, T>(found: Option<T>, at: SourceLocation, name: CowRcStr<'i>) -> Parsed<'i, T> {
    found.ok_or_else(|| {
        at.new_custom_error(SelectorParseErrorKind::UnsupportedPseudoClassOrElement(name))
    })
}

impl<'i> selectors::Parser<'i> for SelectorParser<'_> {
    type Impl = SelectorTypes;
    type Error = SelectorParseErrorKind<'i>;

    fn parse_slotted(&self) -> bool {
        true
    }
    fn parse_part(&self) -> bool {
        true
    }
    fn parse_nth_child_of(&self) -> bool {
        true
    }
    fn parse_is_and_where(&self) -> bool {
        true
    }
    fn parse_has(&self) -> bool {
        true
    }
    fn parse_parent_selector(&self) -> bool {
        true
    }
    fn parse_host(&self) -> bool {
        true
    }
    fn allow_forgiving_selectors(&self) -> bool {
        self.forgiving
    }

    fn default_namespace(&self) -> Option<NamespaceUrl> {
        self.namespaces.get(None)
    }

    fn namespace_for_prefix(&self, prefix: &Word) -> Option<NamespaceUrl> {
        self.namespaces.get(Some(prefix))
    }

    fn parse_non_ts_pseudo_class(
        &self,
        at: SourceLocation,
        name: CowRcStr<'i>,
    ) -> Parsed<'i, PseudoClass> {
        known(PseudoClass::named(&name, self.forgiving), at, name)
    }

    fn parse_non_ts_functional_pseudo_class(
        &self,
        name: CowRcStr<'i>,
        parser: &mut Parser<'i, '_>,
        _: bool,
    ) -> Parsed<'i, PseudoClass> {
        if name.eq_ignore_ascii_case("active-view-transition-type") {
            let types = parser
                .parse_comma_separated(|parser| Ok(parser.expect_ident()?.as_ref().into()))?;
            return Ok(PseudoClass::ActiveTransition(types.into()));
        }
        if name.eq_ignore_ascii_case("state") {
            return Ok(PseudoClass::State(parser.expect_ident()?.as_ref().into()));
        }
        let argument = parser.expect_ident_or_string()?.to_string();
        known(PseudoClass::function(&name, argument), parser.current_source_location(), name)
    }

    fn parse_pseudo_element(
        &self,
        at: SourceLocation,
        name: CowRcStr<'i>,
    ) -> Parsed<'i, PseudoElement> {
        known(PseudoElement::named(&name, self.forgiving), at, name)
    }

    fn parse_functional_pseudo_element<'t>(
        &self,
        name: CowRcStr<'i>,
        arguments: &mut Parser<'i, 't>,
    ) -> Parsed<'i, PseudoElement> {
        let at = arguments.current_source_location();
        if !name.eq_ignore_ascii_case("highlight") {
            let start = arguments.position();
            while arguments.next().is_ok() {}
            return known(
                crate::Pseudo::transition(&name, arguments.slice_from(start))
                    .map(PseudoElement::Generated),
                at,
                name,
            );
        }
        let argument = arguments.expect_ident().ok();

        let pseudo = argument.and_then(|argument| crate::Pseudo::highlight(argument));
        known(pseudo.map(PseudoElement::Generated), at, name)
    }
}

fn parse_with(
    text: &str,
    namespaces: &Namespaces,
    forgiving: bool,
    relative: ParseRelative,
) -> Option<Selectors> {
    (scan::depth(text) <= MAX_NESTING).then_some(())?;
    let list = Selectors::parse(
        &SelectorParser { namespaces, forgiving },
        &mut Parser::new(&mut ParserInput::new(text)),
        relative,
    )
    .ok()?;
    list.slice().iter().all(|selector| selector.len() <= MAX_COMPONENTS).then_some(list)
}

/// Reads a selector list. Within a style rule, `&` becomes that rule's selectors.
pub(crate) fn parse(
    text: &str,
    parent: Option<&Selectors>,
    namespaces: &Namespaces,
) -> Option<Selectors> {
    match parent {
        Some(parent) => Some(
            parse_with(text, namespaces, true, ParseRelative::ForNesting)?
                .replace_parent_selector(parent),
        ),
        None => parse_with(text, namespaces, true, ParseRelative::No),
    }
}

/// Reads a selector list, and leaves its `&` in place.
pub(crate) fn parse_as_written(
    text: &str,
    is_nested: bool,
    namespaces: &Namespaces,
) -> Option<Selectors> {
    parse_with(
        text,
        namespaces,
        true,
        if is_nested { ParseRelative::ForNesting } else { ParseRelative::No },
    )
}

/// Reads a selector list directly within `@scope`, where `&` is the scoping root.
pub(crate) fn parse_scoped(text: &str, namespaces: &Namespaces) -> Option<Selectors> {
    Some(
        parse_with(text, namespaces, true, ParseRelative::ForScope)?
            .replace_parent_selector(&Selectors::implicit_scope()),
    )
}

/// The answer to `@supports selector()`.
pub(crate) fn is_supported(text: &str) -> bool {
    parse_with(text, &Namespaces::default(), false, ParseRelative::No)
        .is_some_and(|list| list.len() == 1)
}
