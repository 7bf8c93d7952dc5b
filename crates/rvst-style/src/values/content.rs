//! Generated content, counters and list markers.

use super::{CounterStyle, Image, List, Name};

#[derive(Clone, Debug, PartialEq)]
pub enum Content {
    Normal,
    None,
    Items(List<ContentItem>),
}

/// One piece of `content`. An `attr()` has become its text.
#[derive(Clone, Debug, PartialEq)]
pub enum ContentItem {
    Text(Name),
    Counter { name: Name, style: ListStyleType },
    Counters { name: Name, separator: Name, style: ListStyleType },
    Image(Image),
    OpenQuote,
    CloseQuote,
    NoOpenQuote,
    NoCloseQuote,
}

#[derive(Clone, Debug, PartialEq)]
pub enum ListStyleType {
    None,
    Style(CounterStyle),
    /// A name or `symbols()`, as it is written, and its definition if it has one.
    Defined(Name, Option<std::rc::Rc<super::CounterRule>>),
    Text(Name),
}

/// One entry of `counter-reset`, `counter-increment` or `counter-set`.
#[derive(Clone, Debug, PartialEq)]
pub struct CounterChange {
    pub name: Name,
    pub value: i32,
}

#[derive(Clone, Debug, PartialEq)]
pub struct QuotePair {
    pub open: Name,
    pub close: Name,
}

/// `text-overflow`.
#[derive(Clone, Debug, PartialEq)]
pub enum TextOverflow {
    Clip,
    Ellipsis,
}
