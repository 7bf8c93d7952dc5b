//! Builds a sheet's rules from its text. A rule that is invalid is dropped alone.

use std::ops::Range;
use std::rc::Rc;

use super::at_rules::{font_face, property};
use super::font_values::{feature_values, palette_values};
use super::source::excerpt;
use super::*;
use crate::grammar::{Context, DashedIdent, Ident, KeyframesName, resolve_url};
use crate::selector::{self, Namespaces, PseudoElement, UNMATCHED};
use crate::syntax::scan::{self, Item};
use crate::syntax::{Input, MAX_NESTING, Token, tokenize};
use crate::values::{CounterRule, CounterStyle, Keyword};

/// The longest that a selector may be once each `&` in it is written out.
const MAX_SELECTOR_BYTES: usize = 1 << 18;

/// The style rule that others are nested in.
struct Parent {
    selectors: Selectors,
    prelude: Range<usize>,
    expanded_bytes: usize,
    /// Whether it is `@scope`, and no style rule.
    is_scope: bool,
}

struct SheetParser<'a> {
    source: &'a Rc<Source>,
    dropped: Vec<(usize, String)>,
    depth: usize,
    allows_imports: bool,
    allows_namespaces: bool,
    namespaces: Namespaces,
}

impl Sheet {
    pub fn parse(source: Rc<Source>) -> Rc<Self> {
        let mut parser = SheetParser {
            source: &source,
            dropped: Vec::new(),
            depth: 0,
            allows_imports: true,
            allows_namespaces: true,
            namespaces: Namespaces::default(),
        };
        let rules = parser.rules(&source.text, None);
        let dropped = parser.dropped;
        Rc::new(Self { source, rules, dropped })
    }
}

impl SheetParser<'_> {
    fn selectors(&self, text: &str, parent: Option<&Parent>) -> Option<Selectors> {
        match parent {
            Some(parent) if parent.is_scope => selector::parse_scoped(text, &self.namespaces),
            _ => selector::parse(text, parent.map(|parent| &parent.selectors), &self.namespaces),
        }
    }

    fn drop(&mut self, at: &str, message: String) {
        self.dropped.push((self.source.range_of(at).start, message));
    }

    fn rules(&mut self, text: &str, parent: Option<&Parent>) -> Vec<Rule> {
        let mut rules = Vec::new();
        if self.depth >= MAX_NESTING {
            self.drop(text, format!("rules are nested more than {MAX_NESTING} deep"));
            return rules;
        }
        self.depth += 1;
        let mut run: Option<Range<usize>> = None;
        let whole = self.source.range_of(text);
        for item in scan::items(text, parent.is_none()) {
            let start = match item {
                Item::Declaration { name: start, .. } | Item::Junk(start) if parent.is_some() => {
                    run.get_or_insert(self.source.range_of(start).start..whole.end);
                    continue;
                }
                Item::Declaration { name: start, .. } | Item::Junk(start) => {
                    self.drop(start, format!("`{}` is not a rule", excerpt(start)));
                    continue;
                }
                Item::Qualified { prelude, .. } => self.source.range_of(prelude).start,
                Item::At { name, .. } => self.source.range_of(name).start - 1,
            };
            rules.extend(
                run.take()
                    .zip(parent)
                    .map(|(run, parent)| self.declarations(run.start..start, parent)),
            );
            self.rule(item, parent, &mut rules);
        }
        rules.extend(run.zip(parent).map(|(run, parent)| self.declarations(run, parent)));
        self.depth -= 1;
        rules
    }

    fn declarations(&self, body: Range<usize>, parent: &Parent) -> Rule {
        Rule::Style(parent.selectors.clone(), Block::new(self.source, parent.prelude.clone(), body))
    }

    fn rule(&mut self, item: Item, parent: Option<&Parent>, rules: &mut Vec<Rule>) {
        match item {
            Item::Qualified { prelude, body } => {
                (self.allows_imports, self.allows_namespaces) = (false, false);
                if self.style_rule(prelude, body, parent, rules).is_none()
                    && !prelude.contains(":-moz-")
                    && !prelude.contains(":-ms-")
                {
                    self.drop(
                        prelude,
                        format!("the selector `{}` is invalid or not supported", excerpt(prelude)),
                    );
                }
            }
            Item::At { name, prelude, body } => {
                let lower = name.to_ascii_lowercase();
                self.allows_imports &= body.is_none() && lower != "namespace";
                self.allows_namespaces &= body.is_none();
                let done = match body {
                    Some(body) => self.block_rule(&lower, prelude, body, parent, rules),
                    None => self.statement(&lower, prelude, rules),
                };
                if done.is_none() && !name.starts_with('-') {
                    let rule = excerpt(format!("@{name} {prelude}").trim_end());
                    self.drop(name, format!("`{rule}` is invalid or not supported"));
                }
            }
            Item::Declaration { .. } | Item::Junk(_) => {}
        }
    }

    fn style_rule(
        &mut self,
        prelude: &str,
        body: &str,
        outer: Option<&Parent>,
        rules: &mut Vec<Rule>,
    ) -> Option<()> {
        let copies = || prelude.matches('&').count().max(scan::split_commas(prelude).count());
        let expanded_bytes =
            prelude.len() + outer.map_or(0, |outer| outer.expanded_bytes.saturating_mul(copies()));
        (expanded_bytes <= MAX_SELECTOR_BYTES).then_some(())?;
        let selectors = self.selectors(prelude, outer)?;
        for selector in selectors.slice() {
            if let Some(PseudoElement::Control(name)) = selector.pseudo_element()
                && UNMATCHED.contains(&&**name)
            {
                self.drop(prelude, format!("the pseudo-element `::{name}` is not supported"));
            }
        }
        let own = Parent {
            selectors,
            prelude: self.source.range_of(prelude),
            expanded_bytes,
            is_scope: false,
        };
        if body.contains('{') {
            rules.extend(self.rules(body, Some(&own)));
        } else {
            rules.push(self.declarations(self.source.range_of(body), &own));
        }
        Some(())
    }

    fn block_rule(
        &mut self,
        name: &str,
        prelude: &str,
        body: &str,
        parent: Option<&Parent>,
        rules: &mut Vec<Rule>,
    ) -> Option<()> {
        let rule = match name {
            "media" => Rule::Media(Rc::new(MediaList::parse(prelude)), self.rules(body, parent)),
            "container" => {
                Rule::Container(Rc::new(ContainerRule::parse(prelude)?), self.rules(body, parent))
            }
            "layer" => Rule::Layer(layer_name(&tokenize(prelude)?)?, self.rules(body, parent)),
            "starting-style" => Rule::StartingStyle(self.rules(body, parent)),
            "supports" => {
                if supports(prelude)? {
                    rules.extend(self.rules(body, parent));
                }
                return Some(());
            }
            "scope" => self.scope_rule(prelude, body, parent)?,
            _ if parent.is_some_and(|parent| !parent.is_scope) => return None,
            "counter-style" => {
                let name =
                    Context::detached("", |cx| Input(&tokenize(prelude)?).only::<Ident>(cx))?;
                CounterRule::parse(body, None, 0)
                    .filter(|_| CounterStyle::from_keyword(&name).is_none())?;
                Rule::CounterStyle(name, body.into())
            }
            "position-try" => {
                let name =
                    Context::detached("", |cx| Input(&tokenize(prelude)?).only::<DashedIdent>(cx))?;
                Rule::PositionTry(
                    name,
                    Block::new(
                        self.source,
                        self.source.range_of(prelude),
                        self.source.range_of(body),
                    ),
                )
            }
            "keyframes" | "-webkit-keyframes" => {
                let name = Context::detached("", |cx| {
                    Input(&tokenize(prelude)?).only::<KeyframesName>(cx)
                })?;
                Rule::Keyframes(name, Rc::new(KeyframesRule::parse(body, self.source)))
            }
            "font-face" => Rule::FontFace(Box::new(
                font_face(body, &self.source.url).filter(|face| !face.sources.is_empty())?,
            )),
            "property" if prelude.starts_with("--") => {
                Rule::Property(prelude.into(), Rc::new(property(body)?))
            }
            "font-feature-values" => Rule::FeatureValues(feature_values(prelude, body)?),
            "font-palette-values" => {
                let name =
                    Context::detached("", |cx| Input(&tokenize(prelude)?).only::<DashedIdent>(cx))?;
                Rule::Palette(name, Rc::new(palette_values(body)?))
            }
            "page" => return Some(()),
            _ => return None,
        };
        rules.push(rule);
        Some(())
    }

    /// <https://drafts.csswg.org/css-cascade-6/#scope-syntax>
    fn scope_rule(&mut self, prelude: &str, body: &str, parent: Option<&Parent>) -> Option<Rule> {
        fn boundary<'a>(text: &mut &'a str) -> Option<&'a str> {
            let mut rest = *text;
            let inside = take_component(&mut rest).strip_prefix('(')?.strip_suffix(')')?;
            *text = rest;
            Some(inside)
        }
        let mut rest = prelude;
        let start = match boundary(&mut rest) {
            Some(text) => Some(self.selectors(text, parent)?),
            None => None,
        };
        let end = match take_modifier(&mut rest, "to") {
            Some(_) => Some(selector::parse_scoped(boundary(&mut rest)?, &self.namespaces)?),
            None => None,
        };
        let names_pseudo =
            start.iter().chain(&end).flat_map(Selectors::slice).any(|it| it.has_pseudo_element());
        (rest.is_empty() && !names_pseudo).then_some(())?;
        let (selectors, prelude) = (Selectors::implicit_scope(), self.source.range_of(prelude));
        let own = Parent { selectors, prelude, expanded_bytes: 0, is_scope: true };
        Some(Rule::Scope(Rc::new(ScopeRule { start, end }), self.rules(body, Some(&own))))
    }

    fn statement(&mut self, name: &str, prelude: &str, rules: &mut Vec<Rule>) -> Option<()> {
        match name {
            "charset" => {}
            "import" if self.allows_imports => rules.extend(self.import(prelude)?),
            "namespace" if self.allows_namespaces => self.namespaces.declare(prelude)?,
            "layer" => {
                let names = scan::split_commas(prelude)
                    .map(|text| layer_name(&tokenize(text)?).filter(|name| !name.is_empty()));
                rules.extend(
                    names
                        .collect::<Option<Vec<_>>>()?
                        .into_iter()
                        .map(|name| Rule::Layer(name, Vec::new())),
                );
            }
            _ => return None,
        }
        Some(())
    }

    /// The outer none is for a malformed rule, the inner for one whose `supports()` fails.
    fn import(&self, prelude: &str) -> Option<Option<Rule>> {
        let mut rest = prelude;
        let tokens = tokenize(take_component(&mut rest))?;
        let address = Input(&tokens).url().or_else(|| Input(&tokens).text())?;
        let mut rule = Rule::Import(resolve_url(&self.source.url, address));
        if let Some(name) = take_modifier(&mut rest, "layer") {
            rule = Rule::Layer(layer_name(&tokenize(name)?)?, vec![rule]);
        }
        let holds = take_modifier(&mut rest, "supports")
            .is_none_or(|test| supports(&format!("({test})")) == Some(true));
        Some(holds.then(|| Rule::Media(Rc::new(MediaList::parse(rest)), vec![rule])))
    }
}

/// Takes the first component value from the text.
fn take_component<'a>(text: &mut &'a str) -> &'a str {
    let mut input = cssparser::ParserInput::new(text);
    let mut parser = cssparser::Parser::new(&mut input);
    let start = parser.position();
    let _ = parser.next();
    parser.skip_whitespace();
    let (first, rest) = text.split_at(parser.slice_from(start).len());
    *text = rest;
    first.trim_ascii_end()
}

/// Takes `name` or `name(…)` from the text, and returns what the parentheses hold.
fn take_modifier<'a>(text: &mut &'a str, name: &str) -> Option<&'a str> {
    let mut rest = *text;
    let (word, arguments) = take_component(&mut rest).split_at_checked(name.len())?;
    let inside =
        if arguments.is_empty() { "" } else { arguments.strip_prefix('(')?.strip_suffix(')')? };
    word.eq_ignore_ascii_case(name).then(|| {
        *text = rest;
        inside
    })
}

fn layer_name(tokens: &[Token]) -> Option<Vec<Name>> {
    let part =
        |part: &[Token]| if let [Token::Ident(name)] = part { Some(name.clone()) } else { None };
    match tokens.len() {
        0 => Some(Vec::new()),
        1..MAX_NESTING => tokens.split(|token| *token == Token::Delim('.')).map(part).collect(),
        _ => None,
    }
}
