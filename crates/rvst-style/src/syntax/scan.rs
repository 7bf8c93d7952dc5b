//! Splits a sheet or a block into rules and declarations without tokenizing them.
//!
//! Most of a large sheet never matches, so values are only tokenized when they are first used.

use smallvec::SmallVec;

/// One member of a sheet or a block. Every slice lies within the text that was split.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Item<'a> {
    Declaration {
        name: &'a str,
        value: &'a str,
        important: bool,
    },
    Qualified {
        prelude: &'a str,
        body: &'a str,
    },
    At {
        name: &'a str,
        prelude: &'a str,
        body: Option<&'a str>,
    },
    /// Text that is none of these.
    Junk(&'a str),
}

/// The members of a block, or with `top_level` those of a sheet, which has no declarations.
pub(crate) fn items(text: &str, top_level: bool) -> impl Iterator<Item = Item<'_>> {
    let mut rest = text;
    std::iter::from_fn(move || {
        loop {
            rest = skip_blank(rest);
            let skipped = match top_level {
                true => rest.strip_prefix("<!--").or_else(|| rest.strip_prefix("-->")),
                false => rest.strip_prefix(';'),
            };
            match skipped {
                Some(after) => rest = after,
                None => return (!rest.is_empty()).then(|| next_item(&mut rest, top_level)),
            }
        }
    })
}

fn next_item<'a>(rest: &mut &'a str, top_level: bool) -> Item<'a> {
    let text = *rest;
    let stops: &[u8] = match text.as_bytes() {
        [b'@', ..] => b"{;",
        _ if top_level => b"{",
        [b'-', b'-', ..] => b";",
        _ => b"{;",
    };
    let end = find(text, stops);
    let head = &text[..end];
    *rest = text.get(end + 1..).unwrap_or(&text[text.len()..]);
    let body = (text.as_bytes().get(end) == Some(&b'{')).then(|| {
        let inside = *rest;
        let close = find(inside, b"}");
        *rest = &inside[(close + 1).min(inside.len())..];
        &inside[..close]
    });
    if let Some(rule) = head.strip_prefix('@') {
        let is_name = |c: char| c.is_alphanumeric() || c == '-' || c == '_';
        let (name, prelude) = rule.split_at(rule.find(|c| !is_name(c)).unwrap_or(rule.len()));
        return Item::At { name, prelude: trim(prelude), body };
    }
    match body {
        Some(body) => Item::Qualified { prelude: trim(head), body },
        None if top_level => Item::Junk(head),
        None => declaration(head).unwrap_or(Item::Junk(head)),
    }
}

/// Reads `name: value`, with or without `!important`.
pub(crate) fn declaration(text: &str) -> Option<Item<'_>> {
    let colon = find(text, b":");
    let (name, value) = (trim(&text[..colon]), text.get(colon + 1..)?);
    let bang = find(value, b"!");
    let important = bang < value.len();
    if important && !trim(&value[bang + 1..]).eq_ignore_ascii_case("important") {
        return None;
    }
    Some(Item::Declaration { name, value: trim(&value[..bang]), important })
}

fn skip_blank(mut text: &str) -> &str {
    loop {
        text = text.trim_ascii_start();
        let Some(comment) = text.strip_prefix("/*") else { return text };
        text = &comment[comment.find("*/").map_or(comment.len(), |end| end + 2)..];
    }
}

/// Drops the white space and comments at both ends.
pub(crate) fn trim(text: &str) -> &str {
    let text = skip_blank(text).trim_ascii_end();
    match text.strip_suffix("*/").and_then(|inner| inner.rfind("/*")) {
        Some(start) => text[..start].trim_ascii_end(),
        None => text,
    }
}

/// The parts of a list between its outermost commas.
pub(crate) fn split_commas(text: &str) -> impl Iterator<Item = &str> {
    let mut rest = Some(text);
    std::iter::from_fn(move || {
        let text = rest?;
        let end = find(text, b",");
        rest = text.get(end + 1..);
        Some(trim(&text[..end]))
    })
}

/// Where the first of `stops` lies outside brackets, strings and comments; else the length.
pub(crate) fn find(text: &str, stops: &[u8]) -> usize {
    walk(text, stops).0
}

/// How deep the brackets in the text nest.
pub(crate) fn depth(text: &str) -> usize {
    walk(text, b"").1
}

/// One bit for each of these ASCII bytes.
const fn byte_set(bytes: &[u8]) -> u128 {
    match bytes {
        [] => 0,
        [first, rest @ ..] => 1 << *first | byte_set(rest),
    }
}

fn walk(text: &str, stops: &[u8]) -> (usize, usize) {
    let bytes = text.as_bytes();
    let stops = byte_set(stops);
    let notable = stops | const { byte_set(b"\\\"'/()[]{}") };
    let has = |set: u128, byte: u8| byte.is_ascii() && set >> byte & 1 == 1;
    let mut closers = SmallVec::<[u8; 16]>::new();
    let (mut at, mut deepest) = (0, 0);
    while let Some(&byte) = bytes.get(at) {
        at += 1;
        match byte {
            _ if !has(notable, byte) => {}
            _ if closers.is_empty() && has(stops, byte) => return (at - 1, deepest),
            b'\\' => at += 1,
            b'"' | b'\'' => at = skip_past(bytes, at, [byte, b'\n']),
            b'/' if bytes.get(at) == Some(&b'*') => {
                at = text[at + 1..].find("*/").map_or(bytes.len(), |end| at + end + 3);
            }
            b'(' if is_bare_url(bytes, at) => at = skip_past(bytes, at, [b')'; 2]),
            b'(' | b'[' | b'{' => {
                closers.push(if byte == b'(' { b')' } else { byte + 2 });
                deepest = deepest.max(closers.len());
            }
            _ if closers.last() == Some(&byte) => drop(closers.pop()),
            _ => {}
        }
    }
    (bytes.len(), deepest)
}

fn is_bare_url(bytes: &[u8], inside: usize) -> bool {
    inside >= 4
        && bytes[inside - 4..inside - 1].eq_ignore_ascii_case(b"url")
        && !matches!(bytes[inside..].trim_ascii_start().first(), Some(b'"' | b'\''))
}

fn skip_past(bytes: &[u8], mut at: usize, ends: [u8; 2]) -> usize {
    while let Some(byte) = bytes.get(at) {
        at += if *byte == b'\\' { 2 } else { 1 };
        if ends.contains(byte) {
            break;
        }
    }
    at
}
