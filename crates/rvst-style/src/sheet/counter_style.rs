//! The descriptors of `@counter-style`.
//!
//! <https://drafts.csswg.org/css-counter-styles-3/#the-counter-style-rule>

use std::rc::Rc;

use super::Definitions;
use super::at_rules::descriptor;
use crate::syntax::scan::{self, Item};
use crate::syntax::{Input, Token};
use crate::values::{CounterRule, CounterStyle, CounterSystem, Keyword, Name};

const PREDEFINED: &str = include_str!("../sheets/counter-styles.css");

/// How long a chain of `extends` and `fallback` may be. A cycle ends in `decimal` this way.
const MAX_DEPTH: usize = 8;

const SYSTEMS: &[(&str, CounterSystem)] = &[
    ("cyclic", CounterSystem::Cyclic),
    ("fixed", CounterSystem::Fixed(1)),
    ("symbolic", CounterSystem::Symbolic),
    ("alphabetic", CounterSystem::Alphabetic),
    ("numeric", CounterSystem::Numeric),
    ("additive", CounterSystem::Additive),
];

fn symbol(input: &mut Input) -> Option<Name> {
    input.text().cloned().or_else(|| input.custom_ident(&[]))
}

fn integer(input: &mut Input) -> Option<i32> {
    input.take(|token| if let Token::Number(_, integer) = token { *integer } else { None })
}

fn weighted_symbol(input: &mut Input) -> Option<(i32, Name)> {
    let early = symbol(input);
    Some((integer(input).filter(|&weight| weight >= 0)?, early.or_else(|| symbol(input))?))
}

fn whole<T>(body: &str, name: &str, parse: impl Fn(&mut Input) -> Option<T>) -> Option<T> {
    descriptor(body, name, |input| parse(input).filter(|_| input.is_done()))
}

fn decimal() -> CounterRule {
    CounterRule::new(CounterSystem::Numeric, (0..10).map(|digit| digit.to_string().into()))
}

impl CounterRule {
    /// The style of a name, unless there is none.
    pub(crate) fn named(
        name: &str,
        definitions: Option<&Definitions>,
        depth: usize,
    ) -> Option<Self> {
        (depth < MAX_DEPTH).then_some(())?;
        if let Some(style) = CounterStyle::from_keyword(name) {
            let bullet = |bullet: &str| Self {
                suffix: " ".into(),
                ..Self::new(CounterSystem::Cyclic, [bullet.into()])
            };
            return Some(style.bullet().map_or_else(decimal, bullet));
        }
        let predefined = || {
            scan::items(PREDEFINED, true).find_map(|item| match item {
                Item::At { prelude, body, .. } if prelude.eq_ignore_ascii_case(name) => body,
                _ => None,
            })
        };
        let own = definitions.and_then(|all| all.counter_styles.get(name));
        Self::parse(own.map(|body| &**body).or_else(predefined)?, definitions, depth)
    }

    /// The style that the arguments of `symbols()` define.
    pub(crate) fn of_symbols(mut input: Input) -> Option<Self> {
        let system = input.choose(&SYSTEMS[..5]).unwrap_or(CounterSystem::Symbolic);
        let rule = Self {
            suffix: " ".into(),
            ..Self::new(system, input.repeat(|input| input.text().cloned()))
        };
        input.finish(rule).filter(Self::has_enough_symbols)
    }

    fn has_enough_symbols(&self) -> bool {
        self.symbols.len()
            > usize::from(matches!(self.system, CounterSystem::Alphabetic | CounterSystem::Numeric))
    }

    /// None if the descriptors define no style.
    pub(super) fn parse(
        body: &str,
        definitions: Option<&Definitions>,
        depth: usize,
    ) -> Option<Self> {
        let other = |name: &str| Self::named(name, definitions, depth + 1);
        let symbols = whole(body, "symbols", |input| Some(input.repeat(symbol)));
        let descends = |list: &Vec<(i32, Name)>| list.is_sorted_by(|a, b| a.0 > b.0);
        let weighted =
            whole(body, "additive-symbols", |input| input.commas(weighted_symbol).filter(descends));
        let extended = whole(body, "system", |input| {
            input.word("extends").then(|| input.custom_ident(&["none"]))?
        });
        let system = whole(body, "system", |input| match input.choose(SYSTEMS)? {
            CounterSystem::Fixed(first) => {
                Some(CounterSystem::Fixed(integer(input).unwrap_or(first)))
            }
            system => Some(system),
        });
        let mut rule = match (extended, system.unwrap_or(CounterSystem::Symbolic)) {
            (Some(_), _) if symbols.is_some() || weighted.is_some() => return None,
            (Some(name), _) => other(&name).unwrap_or_else(decimal),
            (_, system @ CounterSystem::Additive) => {
                Self { symbols: weighted?, ..Self::new(system, []) }
            }
            (_, system) => Self::new(system, symbols?),
        };
        let range = |input: &mut Input| {
            let mut end =
                |infinite| integer(input).or_else(|| input.choose(&[("infinite", infinite)]));
            Some(end(i32::MIN)?..=end(i32::MAX)?).filter(|range| !range.is_empty())
        };
        let ranges = whole(body, "range", |input| {
            if input.word("auto") { Some(Vec::new()) } else { input.commas(range) }
        });
        let negative = whole(body, "negative", |input| {
            Some([symbol(input)?, symbol(input).unwrap_or_default()])
        });
        rule.ranges = ranges.unwrap_or(rule.ranges);
        rule.negative = negative.unwrap_or(rule.negative);
        rule.prefix = whole(body, "prefix", symbol).unwrap_or(rule.prefix);
        rule.suffix = whole(body, "suffix", symbol).unwrap_or(rule.suffix);
        rule.pad = whole(body, "pad", weighted_symbol).unwrap_or(rule.pad);
        if let Some(name) = whole(body, "fallback", |input| input.custom_ident(&["none"])) {
            rule.fallback = other(&name).map(Rc::new);
        }
        Some(rule).filter(Self::has_enough_symbols)
    }
}
