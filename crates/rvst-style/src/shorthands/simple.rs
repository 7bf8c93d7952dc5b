//! The forms that many shorthands share.

use super::{Form, Parts, take, word};
use crate::Slot;
use crate::grammar::{Context, four, write_four};
use crate::syntax::{Input, Token};

pub(super) const SIDES: Form = Form {
    split: |input, slots, cx| {
        four(&input.repeat(|input| take(input, &slots[0], cx))).map(Vec::from)
    },
    join: write_four,
};

/// Two values, or one for both.
pub(super) const PAIR: Form = Form {
    split: |input, slots, cx| {
        let first = take(input, &slots[0], cx)?;
        let second = take(input, &slots[1], cx).or_else(|| take(&mut Input(&first), &slots[1], cx));
        // Only `place-content: baseline` has a value that the second longhand refuses.
        Some(vec![first, second.unwrap_or_else(|| word("start"))])
    },
    join: |parts| parts[..if parts[0] == parts[1] { 1 } else { 2 }].join(" "),
};

pub(super) const ANY_ORDER: Form = Form { split: any_order, join: |parts| parts.join(" ") };

/// A width, a style and a colour, for each of several sides.
pub(super) const BORDERS: Form = Form {
    split: |input, slots, cx| {
        Some(any_order(input, &slots[..3], cx)?.into_iter().cycle().take(slots.len()).collect())
    },
    join: |parts| {
        if parts.chunks(3).all(|side| *side == parts[..3]) {
            parts[..3].join(" ")
        } else {
            String::new()
        }
    },
};

/// One value for every longhand.
pub(super) const SAME: Form = Form {
    split: |input, slots, cx| Some(vec![take(input, &slots[0], cx)?; slots.len()]),
    join: |parts| {
        if parts.iter().all(|part| *part == parts[0]) { parts[0].clone() } else { String::new() }
    },
};

/// Takes only the keywords that every property takes.
pub(super) const KEYWORDS_ONLY: Form = Form { split: |_, _, _| None, join: |_| String::new() };

pub(super) const CORNERS: Form = Form {
    split: |input, slots, cx| {
        let radii = |input: &mut Input| -> Option<[Token; 4]> {
            let is_radius = |token: &Token| {
                take(&mut Input(std::slice::from_ref(token)), &slots[0], cx).is_some()
            };
            four(&input.repeat(|input| input.take(|token| is_radius(token).then(|| token.clone()))))
        };
        let across = radii(input)?;
        let down = if input.delim('/') { radii(input)? } else { across.clone() };
        Some(
            across
                .into_iter()
                .zip(down)
                .map(|(x, y)| if x == y { vec![x] } else { vec![x, y] })
                .collect(),
        )
    },
    join: |parts| {
        let split = |part: &String| {
            let (x, y) = part.split_at(crate::syntax::scan::find(part, b" "));
            (x.to_owned(), if y.is_empty() { x } else { y.trim() }.to_owned())
        };
        let (across, down): (Vec<_>, Vec<_>) = parts.iter().map(split).unzip();
        if across == down {
            write_four(&across)
        } else {
            format!("{} / {}", write_four(&across), write_four(&down))
        }
    },
};

/// Gives each value to the first longhand that takes it and has none yet.
pub(super) fn any_order(input: &mut Input, slots: &[Slot], cx: &Context) -> Option<Parts> {
    let mut parts = vec![Vec::new(); slots.len()];
    loop {
        let mut free = (0..slots.len()).filter(|&at| parts[at].is_empty());
        match free.find_map(|at| Some((at, take(input, &slots[at], cx)?))) {
            Some((at, tokens)) => parts[at] = tokens,
            None => return parts.iter().any(|part| !part.is_empty()).then_some(parts),
        }
    }
}
