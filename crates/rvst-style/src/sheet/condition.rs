//! Conditions joined by `not`, `and` and `or`, and the answers to `@supports`.
//!
//! <https://drafts.csswg.org/css-conditional-3/#at-supports>

use cssparser::{ParseError, Parser, ParserInput, Token as Raw};

use super::declare;
use crate::syntax::scan::{self, Item};
use crate::syntax::{MAX_NESTING, Token, tokenize};
use crate::{selector, shortfall};

/// What stands in one pair of parentheses.
pub(crate) struct Leaf {
    /// The name before them, in lower case; mostly empty.
    pub function: String,
    pub text: String,
    pub tokens: Vec<Token>,
}

pub(crate) enum Condition {
    Not(Box<Condition>),
    And(Vec<Condition>),
    Or(Vec<Condition>),
    Leaf(Leaf),
}

impl Condition {
    pub fn parse(text: &str) -> Option<Self> {
        if scan::depth(text) > MAX_NESTING {
            return None;
        }
        let mut input = ParserInput::new(text);
        let parser = &mut Parser::new(&mut input);
        let word = |parser: &mut Parser, word| {
            parser.try_parse(|parser| parser.expect_ident_matching(word)).is_ok()
        };
        if word(parser, "not") {
            return Some(Self::Not(Box::new(Self::operand(parser)?)))
                .filter(|_| parser.is_exhausted());
        }
        let mut operands = vec![Self::operand(parser)?];
        let mut joiner = None;
        while !parser.is_exhausted() {
            let found = ["and", "or"].into_iter().find(|each| word(parser, each))?;
            (*joiner.get_or_insert(found) == found).then_some(())?;
            operands.push(Self::operand(parser)?);
        }
        Some(if joiner == Some("or") { Self::Or(operands) } else { Self::And(operands) })
    }

    fn operand(parser: &mut Parser) -> Option<Self> {
        let function = match parser.next().ok()? {
            Raw::ParenthesisBlock => String::new(),
            Raw::Function(name) => name.to_ascii_lowercase(),
            _ => return None,
        };
        let text = parser.parse_nested_block(|parser| {
            let start = parser.position();
            while parser.next().is_ok() {}
            Ok::<_, ParseError<()>>(parser.slice_from(start))
        });
        let text = text.ok()?;
        let nested = if function.is_empty() { Self::parse(text) } else { None };
        nested.or_else(|| {
            Some(Self::Leaf(Leaf {
                function,
                text: text.into(),
                tokens: tokenize(text).unwrap_or_default(),
            }))
        })
    }

    /// The answer, which is none where an unknown feature leaves it open.
    pub fn evaluate(&self, test: &dyn Fn(&Leaf) -> Option<bool>) -> Option<bool> {
        let (operands, decisive) = match self {
            Self::Leaf(leaf) => return test(leaf),
            Self::Not(inner) => return inner.evaluate(test).map(|holds| !holds),
            Self::And(operands) => (operands, false),
            Self::Or(operands) => (operands, true),
        };
        let mut answer = Some(!decisive);
        for operand in operands {
            match operand.evaluate(test) {
                Some(holds) if holds == decisive => return Some(decisive),
                Some(_) => {}
                None => answer = None,
            }
        }
        answer
    }

    pub fn any_leaf(&self, test: &dyn Fn(&Leaf) -> bool) -> bool {
        match self {
            Self::Leaf(leaf) => test(leaf),
            Self::Not(inner) => inner.any_leaf(test),
            Self::And(operands) | Self::Or(operands) => {
                operands.iter().any(|each| each.any_leaf(test))
            }
        }
    }
}

/// Whether a declaration is valid and does what it says.
pub(crate) fn supports_declaration(name: &str, value: &str) -> bool {
    declare(name, value, false, "").is_some() && shortfall(name, value).is_none()
}

/// The answer to a `@supports` condition; none if it is malformed.
pub(crate) fn supports(text: &str) -> Option<bool> {
    Condition::parse(text)?.evaluate(&|leaf| {
        Some(match (&*leaf.function, scan::declaration(&leaf.text)) {
            ("", Some(Item::Declaration { name, value, .. })) => supports_declaration(name, value),
            ("selector", _) => selector::is_supported(&leaf.text),
            ("font-format", _) => super::at_rules::is_readable_font(leaf.text.trim()),
            ("font-tech", _) => ["variations", "features-opentype"].contains(&leaf.text.trim()),
            _ => false,
        })
    })
}
