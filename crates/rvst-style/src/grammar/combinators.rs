//! Grammars that are made of other grammars, and those of plain words and strings.

use std::marker::PhantomData;
use std::rc::Rc;

use super::{Context, Grammar, Weights};
use crate::syntax::*;
use crate::values::*;

/// Defines a grammar that is written as another is, and only differs in what it reads.
macro_rules! reads {
    ($(#[$doc:meta])* $name:ident as $like:ty: $parse:expr) => {
        $(#[$doc])*
        pub(crate) struct $name;

        impl Grammar for $name {
            type Value = <$like as Grammar>::Value;

            fn parse(input: &mut Input, cx: &Context) -> Option<Self::Value> {
                let parse: fn(&mut Input, &Context) -> Option<Self::Value> = $parse;
                parse(input, cx)
            }

            fn write(value: &Self::Value) -> String {
                <$like>::write(value)
            }

            fn mix(from: &Self::Value, to: &Self::Value, weights: Weights) -> Option<Self::Value> {
                <$like>::mix(from, to, weights)
            }

            fn resolve_current(value: &mut Self::Value, current: &AbsoluteColor) {
                <$like>::resolve_current(value, current);
            }
        }
    };
}
pub(super) use reads;

/// One keyword.
pub(crate) struct Word<K>(PhantomData<K>);

impl<K: Keyword> Grammar for Word<K> {
    type Value = K;

    fn parse(input: &mut Input, _: &Context) -> Option<K> {
        input.keyword()
    }

    fn write(value: &K) -> String {
        value.as_str().into()
    }
}

/// Keywords in any order, each at most once.
pub(crate) struct Words<S>(PhantomData<S>);

impl<S: KeywordSet> Grammar for Words<S> {
    type Value = S;

    fn parse(input: &mut Input, _: &Context) -> Option<S> {
        if input.word(S::EMPTY) {
            return Some(S::empty());
        }
        let mut set = input.choose(S::WORDS)?;
        while let Some(flag) = input.choose(S::WORDS) {
            if set.contains(flag) {
                return None;
            }
            set.insert(flag);
        }
        let given = |group: &[S]| group.iter().filter(|flag| set.contains(**flag)).count();
        S::RIVALS.iter().all(|group| given(group) < 2).then_some(set)
    }

    fn write(value: &S) -> String {
        let words = S::WORDS.iter().filter(|each| value.contains(each.1));
        if value.is_empty() { S::EMPTY.into() } else { join(words, " ", |each| each.0.into()) }
    }
}

pub(crate) struct OrAuto<G>(PhantomData<G>);

impl<G: Grammar> Grammar for OrAuto<G> {
    type Value = AutoOr<G::Value>;

    fn parse(input: &mut Input, cx: &Context) -> Option<Self::Value> {
        if input.word("auto") { Some(AutoOr::Auto) } else { G::parse(input, cx).map(AutoOr::Value) }
    }

    fn write(value: &Self::Value) -> String {
        value.value().map_or_else(|| "auto".into(), G::write)
    }

    fn mix(from: &Self::Value, to: &Self::Value, weights: Weights) -> Option<Self::Value> {
        if from.is_auto() && to.is_auto() {
            return Some(AutoOr::Auto);
        }
        G::mix(from.value()?, to.value()?, weights).map(AutoOr::Value)
    }

    fn resolve_current(value: &mut Self::Value, current: &AbsoluteColor) {
        if let AutoOr::Value(value) = value {
            G::resolve_current(value, current);
        }
    }
}

/// A value, or for none the keyword `normal` or `none`.
pub(crate) struct Optional<G, const NORMAL: bool>(PhantomData<G>);
pub(crate) type OrNone<G> = Optional<G, false>;
pub(crate) type OrNormal<G> = Optional<G, true>;

impl<G, const NORMAL: bool> Optional<G, NORMAL> {
    const WORD: &str = if NORMAL { "normal" } else { "none" };
}

impl<G: Grammar, const NORMAL: bool> Grammar for Optional<G, NORMAL> {
    type Value = Option<G::Value>;

    fn parse(input: &mut Input, cx: &Context) -> Option<Self::Value> {
        if input.word(Self::WORD) { Some(None) } else { G::parse(input, cx).map(Some) }
    }

    fn write(value: &Self::Value) -> String {
        value.as_ref().map_or_else(|| Self::WORD.into(), G::write)
    }

    fn mix(from: &Self::Value, to: &Self::Value, weights: Weights) -> Option<Self::Value> {
        G::mix(from.as_ref()?, to.as_ref()?, weights).map(Some)
    }
}

pub(crate) struct Shared<G>(PhantomData<G>);

impl<G: Grammar> Grammar for Shared<G> {
    type Value = Rc<G::Value>;

    fn parse(input: &mut Input, cx: &Context) -> Option<Self::Value> {
        G::parse(input, cx).map(Rc::new)
    }

    fn write(value: &Self::Value) -> String {
        G::write(value)
    }

    fn mix(from: &Self::Value, to: &Self::Value, weights: Weights) -> Option<Self::Value> {
        G::mix(from, to, weights).map(Rc::new)
    }
}

/// One value or more with commas between them. The shorter of two lists repeats to be mixed.
pub(crate) struct Commas<G>(PhantomData<G>);

impl<G: Grammar> Grammar for Commas<G> {
    type Value = List<G::Value>;

    fn parse(input: &mut Input, cx: &Context) -> Option<Self::Value> {
        Some(input.commas(|input| G::parse(input, cx))?.into())
    }

    fn write(value: &Self::Value) -> String {
        join(value.iter(), ", ", G::write)
    }

    fn mix(from: &Self::Value, to: &Self::Value, weights: Weights) -> Option<Self::Value> {
        let each = |index| G::mix(layer(from, index), layer(to, index), weights);
        (0..from.len().max(to.len())).map(each).collect()
    }
}

/// One value or more with spaces between them, or `none`.
pub(crate) struct Spaces<G>(PhantomData<G>);

impl<G: Grammar> Grammar for Spaces<G> {
    type Value = List<G::Value>;

    fn parse(input: &mut Input, cx: &Context) -> Option<Self::Value> {
        if input.word("none") {
            return Some(Rc::new([]));
        }
        let items = input.repeat(|input| G::parse(input, cx));
        (!items.is_empty()).then(|| items.into())
    }

    fn write(value: &Self::Value) -> String {
        if value.is_empty() { "none".into() } else { join(value.iter(), " ", G::write) }
    }
}

/// Two values, or one that stands for both.
pub(crate) struct Both<G>(PhantomData<G>);

impl<G: Grammar> Grammar for Both<G> {
    type Value = Pair<G::Value>;

    fn parse(input: &mut Input, cx: &Context) -> Option<Self::Value> {
        let x = G::parse(input, cx)?;
        Some(Pair { y: cx.vertically(|| input.parse::<G>(cx)).unwrap_or_else(|| x.clone()), x })
    }

    fn write(Pair { x, y }: &Self::Value) -> String {
        if x == y { G::write(x) } else { format!("{} {}", G::write(x), G::write(y)) }
    }

    fn mix(from: &Self::Value, to: &Self::Value, weights: Weights) -> Option<Self::Value> {
        Some(Pair { x: G::mix(&from.x, &to.x, weights)?, y: G::mix(&from.y, &to.y, weights)? })
    }
}

/// A name that an author chose.
pub(crate) struct Ident;

impl Grammar for Ident {
    type Value = Name;

    fn parse(input: &mut Input, _: &Context) -> Option<Name> {
        input.custom_ident(&["none"])
    }

    fn write(value: &Name) -> String {
        write_ident(value)
    }
}

pub(crate) struct Quoted;

impl Grammar for Quoted {
    type Value = Name;

    fn parse(input: &mut Input, _: &Context) -> Option<Name> {
        input.text().cloned()
    }

    fn write(value: &Name) -> String {
        write_string(value)
    }
}

pub(crate) struct Url;

impl Grammar for Url {
    type Value = Name;

    fn parse(input: &mut Input, cx: &Context) -> Option<Name> {
        Some(cx.resolve_url(input.url()?))
    }

    fn write(value: &Name) -> String {
        write_url(value)
    }
}

/// One to four values, spread over top, right, bottom and left.
pub(crate) fn four<T: Clone>(values: &[T]) -> Option<[T; 4]> {
    let picks = [[0, 0, 0, 0], [0, 1, 0, 1], [0, 1, 2, 1], [0, 1, 2, 3]];
    Some(picks.get(values.len().checked_sub(1)?)?.map(|index: usize| values[index].clone()))
}

/// The shortest way to write four sides.
pub(crate) fn write_four(sides: &[String]) -> String {
    let count = (1..4).find(|&count| four(&sides[..count]).is_some_and(|all| all == sides));
    sides[..count.unwrap_or(4)].join(" ")
}

/// Mixes two lists item by item. `neutral` stands in for what the shorter one lacks.
pub(crate) fn mix_padded<T: Clone>(
    (from, to): (&[T], &[T]),
    weights: Weights,
    neutral: impl Fn(&T) -> T,
    mix: impl Fn(&T, &T) -> Option<T>,
) -> Option<List<T>> {
    if weights == Weights::Add {
        return Some(from.iter().chain(to).cloned().collect());
    }
    let each = |index| match (from.get(index), to.get(index)) {
        (Some(from), Some(to)) => mix(from, to),
        (Some(from), None) => mix(from, &neutral(from)),
        (None, to) => mix(&neutral(to?), to?),
    };
    (0..from.len().max(to.len())).map(each).collect()
}
