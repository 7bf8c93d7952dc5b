//! Values that are one keyword, or a set of keywords.

/// An enum whose variants are CSS keywords.
pub trait Keyword: Copy + PartialEq + 'static {
    /// Every variant with its spelling, in order.
    const ALL: &'static [(&'static str, Self)];

    /// The spelling.
    fn as_str(self) -> &'static str;

    /// The variant that is spelled so, in any case.
    fn from_keyword(word: &str) -> Option<Self> {
        Self::ALL.iter().find(|(name, _)| name.eq_ignore_ascii_case(word)).map(|each| each.1)
    }
}

/// Flags that are each a CSS keyword.
pub trait KeywordSet: bitflags::Flags + Copy + PartialEq {
    /// The keyword for the empty set.
    const EMPTY: &'static str;
    /// Every flag with its spelling, in order.
    const WORDS: &'static [(&'static str, Self)];
    /// Groups of flags, of each of which a value has one at most.
    const RIVALS: &'static [&'static [Self]];
}

macro_rules! keywords {
    ($($name:ident { $($variant:ident = $word:literal),+ $(,)? })+) => {$(
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum $name { $($variant),+ }

        impl super::Keyword for $name {
            const ALL: &'static [(&'static str, Self)] = &[$(($word, Self::$variant)),+];

            fn as_str(self) -> &'static str {
                Self::ALL[self as usize].0
            }
        }
    )+};
}

macro_rules! keyword_sets {
    ($($name:ident or $empty:literal { $($flag:ident = $bit:literal $word:literal),+ $(,)? }
       $([$($rival:ident)+])*)+) => {$(
        bitflags::bitflags! {
            #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
            pub struct $name: u16 { $(const $flag = 1 << $bit;)+ }
        }

        impl super::KeywordSet for $name {
            const EMPTY: &'static str = $empty;
            const WORDS: &'static [(&'static str, Self)] = &[$(($word, Self::$flag)),+];
            const RIVALS: &'static [&'static [Self]] = &[$(&[$(Self::$rival),+]),*];
        }
    )+};
}

mod boxes;
mod interaction;
mod paint;
mod text;

pub use boxes::*;
pub use interaction::*;
pub use paint::*;
pub use text::*;

impl Display {
    /// Whether the box takes part in a line.
    pub fn is_inline_level(self) -> bool {
        use Display::*;
        matches!(
            self,
            Inline
                | InlineBlock
                | InlineFlex
                | InlineGrid
                | InlineTable
                | WebkitInlineBox
                | Ruby
                | RubyText
                | InlineListItem
                | InlineBlockListItem
        )
    }

    /// Whether the box is split among the lines that it is on.
    pub fn is_inline_box(self) -> bool {
        matches!(self, Self::Inline | Self::InlineListItem | Self::Ruby | Self::RubyText)
    }

    /// Whether the box has a marker.
    #[inline]
    pub fn is_list_item(self) -> bool {
        use Display::*;
        matches!(self, ListItem | FlowRootListItem | InlineListItem | InlineBlockListItem)
    }

    /// Whether the children are flex or grid items.
    pub fn is_flex_or_grid(self) -> bool {
        use Display::*;
        matches!(self, Flex | InlineFlex | Grid | InlineGrid | WebkitBox | WebkitInlineBox)
    }

    /// The block-level counterpart.
    pub fn blockified(self) -> Self {
        use Display::*;
        match self {
            InlineFlex => Flex,
            InlineGrid => Grid,
            InlineTable => Table,
            WebkitInlineBox => WebkitBox,
            InlineListItem => ListItem,
            InlineBlockListItem | FlowRootListItem => FlowRootListItem,
            None | Contents | FlowRoot | Flex | Grid | ListItem | Table | WebkitBox => self,
            _ => Block,
        }
    }
}

impl Position {
    /// Whether the box is taken out of the flow.
    pub fn is_out_of_flow(self) -> bool {
        matches!(self, Self::Absolute | Self::Fixed)
    }
}

impl Overflow {
    /// Whether script at least can scroll along this axis.
    pub fn is_scrollable(self) -> bool {
        !matches!(self, Self::Visible | Self::Clip)
    }
}
