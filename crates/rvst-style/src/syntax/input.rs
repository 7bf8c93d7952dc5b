//! A cursor over tokens. A method that finds nothing consumes nothing.

use super::Token;
use crate::values::{Keyword, Name};

#[derive(Clone, Copy)]
pub(crate) struct Input<'a>(pub &'a [Token]);

impl<'a> Input<'a> {
    pub fn peek(&self) -> Option<&'a Token> {
        self.0.first()
    }

    pub fn is_done(&self) -> bool {
        self.0.is_empty()
    }

    /// The value, provided that nothing is left over.
    pub fn finish<T>(&self, value: T) -> Option<T> {
        self.is_done().then_some(value)
    }

    /// Takes the next token if `accept` makes something of it.
    pub fn take<T>(&mut self, accept: impl FnOnce(&'a Token) -> Option<T>) -> Option<T> {
        let (first, rest) = self.0.split_first()?;
        let value = accept(first)?;
        self.0 = rest;
        Some(value)
    }

    /// Runs a parser, and goes back to where it began if it fails.
    pub fn attempt<T>(&mut self, parse: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let mut copy = *self;
        let value = parse(&mut copy)?;
        *self = copy;
        Some(value)
    }

    /// The tokens that a parser consumes.
    pub fn span<T>(&mut self, parse: impl FnOnce(&mut Self) -> Option<T>) -> Option<&'a [Token]> {
        let start = self.0;
        self.attempt(parse)?;
        Some(&start[..start.len() - self.0.len()])
    }

    /// Runs a parser for as long as it succeeds.
    pub fn repeat<T>(&mut self, mut parse: impl FnMut(&mut Self) -> Option<T>) -> Vec<T> {
        std::iter::from_fn(|| if self.is_done() { None } else { self.attempt(&mut parse) })
            .collect()
    }

    /// One item or more, with commas between them.
    pub fn commas<T>(&mut self, mut parse: impl FnMut(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        let mut items = vec![parse(self)?];
        while self.delim(',') {
            items.push(parse(self)?);
        }
        Some(items)
    }

    pub fn ident(&mut self) -> Option<&'a Name> {
        self.take(|token| if let Token::Ident(name) = token { Some(name) } else { None })
    }

    /// A name that an author chose, which is no CSS-wide keyword and none of `reserved`.
    pub fn custom_ident(&mut self, reserved: &[&str]) -> Option<Name> {
        const WIDE: [&str; 6] =
            ["initial", "inherit", "unset", "revert", "revert-layer", "default"];
        let is_free =
            |name: &&Name| !WIDE.iter().chain(reserved).any(|w| name.eq_ignore_ascii_case(w));
        self.attempt(|input| input.ident().filter(is_free)).cloned()
    }

    pub fn text(&mut self) -> Option<&'a Name> {
        self.take(|token| if let Token::Text(text) = token { Some(text) } else { None })
    }

    /// The address in `url()`, as it was written.
    pub fn url(&mut self) -> Option<&'a Name> {
        self.take(|token| match token {
            Token::Url(url) => Some(url),
            Token::Function(name, inside) if &**name == "url" => Input(inside).text(),
            _ => None,
        })
    }

    pub fn word(&mut self, word: &str) -> bool {
        self.choose(&[(word, ())]).is_some()
    }

    /// What the table holds for the next word.
    pub fn choose<T: Clone>(&mut self, table: &[(&str, T)]) -> Option<T> {
        self.attempt(|input| {
            let name = input.ident()?;
            table.iter().find(|each| name.eq_ignore_ascii_case(each.0)).map(|each| each.1.clone())
        })
    }

    pub fn keyword<K: Keyword>(&mut self) -> Option<K> {
        self.choose(K::ALL)
    }

    pub fn delim(&mut self, wanted: char) -> bool {
        self.take(|token| matches!(token, Token::Delim(c) if *c == wanted).then_some(())).is_some()
    }

    /// Like `delim`, for a delimiter that must be there.
    pub fn expect(&mut self, wanted: char) -> Option<()> {
        self.delim(wanted).then_some(())
    }

    /// The name and the arguments of the next function.
    pub fn function(&mut self) -> Option<(&'a str, Self)> {
        self.take(|token| match token {
            Token::Function(name, inside) => Some((&**name, Self(inside))),
            _ => None,
        })
    }

    /// The arguments of the next function, if it has this name.
    pub fn call(&mut self, wanted: &str) -> Option<Self> {
        self.attempt(|input| input.function().filter(|each| each.0 == wanted)).map(|each| each.1)
    }

    /// What the next pair of square brackets holds.
    pub fn brackets(&mut self) -> Option<Self> {
        self.take(|token| if let Token::Block('[', list) = token { Some(Self(list)) } else { None })
    }
}
