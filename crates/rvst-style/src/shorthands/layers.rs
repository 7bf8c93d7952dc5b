//! Shorthands that are lists: `background`, `mask`, `transition` and `animation`.

use super::simple::any_order;
use super::{Form, Parts, take, word};
use crate::grammar::{Context, split_position};
use crate::syntax::{Input, Token, join, scan, tokenize};
use crate::{ComputedStyle, Longhand, Slot};

/// Reads each item of a list with `split`, and makes a list for each longhand.
fn lists(
    input: &mut Input,
    slots: &[Slot],
    split: impl Fn(&mut Input, bool) -> Option<Parts>,
) -> Option<Parts> {
    let items: Vec<_> =
        std::mem::take(&mut input.0).split(|token| *token == Token::Delim(',')).collect();
    let mut lists = vec![Vec::new(); slots.len()];
    for (index, item) in items.iter().enumerate() {
        let mut item = Input(item);
        let parts = split(&mut item, index + 1 == items.len())?;
        for ((list, part), slot) in lists.iter_mut().zip(item.finish(parts)?).zip(slots) {
            let id = slot.longhands[0];
            if items.len() == 1 || id == Longhand::background_color {
                *list = part;
                continue;
            }
            list.extend((index > 0).then_some(Token::Delim(',')));
            list.extend(if part.is_empty() {
                tokenize(&ComputedStyle::initial().get(id).write())?
            } else {
                part
            });
        }
    }
    Some(lists)
}

/// Writes one item for each entry of the list `leader`; the other lists repeat.
fn join_lists(parts: &[String], leader: usize, write: impl Fn(&[&str]) -> String) -> String {
    let lists: Vec<Vec<&str>> =
        parts.iter().map(|part| scan::split_commas(part).collect()).collect();
    join(0..lists[leader].len(), ", ", |index| {
        write(&lists.iter().map(|list| list[index % list.len()]).collect::<Vec<_>>())
    })
}

fn position(input: &mut Input, cx: &Context) -> Option<[Vec<Token>; 2]> {
    Some(
        split_position(input, cx, 4)?
            .map(|axis| if axis.is_empty() { word("center") } else { axis.to_vec() }),
    )
}

pub(super) const POSITIONS: Form = Form {
    split: |input, slots, cx| lists(input, slots, |input, _| position(input, cx).map(Vec::from)),
    join: |parts| join_lists(parts, 0, |axes| axes.join(" ")),
};

/// Position x and y, size, origin, clip, image and repeat, then what the shorthand adds.
fn split_layer(input: &mut Input, slots: &[Slot], cx: &Context, is_last: bool) -> Option<Parts> {
    let mut parts = vec![Vec::new(); slots.len()];
    input.peek()?;
    while !input.is_done() {
        if parts[0].is_empty()
            && let Some([x, y]) = position(input, cx)
        {
            (parts[0], parts[1]) = (x, y);
            if input.delim('/') {
                parts[2] = take(input, &slots[2], cx)?;
            }
            continue;
        }
        let allowed = |at: &usize| is_last || slots[*at].longhands[0] != Longhand::background_color;
        let mut free = (3..slots.len()).filter(|&at| parts[at].is_empty()).filter(allowed);
        let (at, tokens) = free.find_map(|at| Some((at, take(input, &slots[at], cx)?)))?;
        parts[at] = tokens;
    }
    if parts[4].is_empty() {
        parts[4] = parts[3].clone();
    }
    Some(parts)
}

fn join_layer(parts: &[&str]) -> String {
    let [x, y, size, origin, clip, image, repeat, extra @ ..] = parts else { return String::new() };
    format!("{image} {repeat} {} {x} {y} / {size} {origin} {clip}", extra.join(" "))
}

const fn layered(join: fn(&[String]) -> String) -> Form {
    Form {
        split: |input, slots, cx| {
            lists(input, slots, |input, is_last| split_layer(input, slots, cx, is_last))
        },
        join,
    }
}

pub(super) const MASK: Form = layered(|parts| join_lists(parts, 5, join_layer));

pub(super) const BACKGROUND: Form = layered(|parts| {
    let layers = join_lists(&parts[..8], 5, join_layer);
    let mut layers: Vec<_> = scan::split_commas(&layers).map(String::from).collect();
    if let Some(last) = layers.last_mut() {
        *last = format!("{} {last}", parts[8]);
    }
    layers.join(", ")
});

const fn timed(join: fn(&[String]) -> String) -> Form {
    Form {
        split: |input, slots, cx| lists(input, slots, |input, _| any_order(input, slots, cx)),
        join,
    }
}

/// Writes the parts that differ from their defaults. A delay needs the duration before it.
fn join_timed(
    item: &[&str],
    order: impl Iterator<Item = (usize, &'static str)>,
    otherwise: &str,
) -> String {
    let needed = order.filter(|&(at, default)| item[at] != default || (at == 0 && item[2] != "0s"));
    let text = join(needed, " ", |(at, _)| item[at].into());
    if text.is_empty() { otherwise.into() } else { text }
}

/// Duration, easing, delay, behaviour and property.
pub(super) const TRANSITION: Form = timed(|parts| {
    let order = [(4, "all"), (0, "0s"), (1, "ease"), (2, "0s"), (3, "normal")];
    join_lists(parts, 4, |item| join_timed(item, order.into_iter(), "all"))
});

/// Duration, easing, delay, count, direction, fill, play state and name. It resets the rest.
pub(super) const ANIMATION: Form = Form {
    split: |input, slots, cx| {
        let mut parts = lists(input, &slots[..8], |input, _| any_order(input, &slots[..8], cx))?;
        parts.resize(slots.len(), Vec::new());
        Some(parts)
    },
    join: |parts| {
        let defaults = ["0s", "ease", "0s", "1", "normal", "none", "running", "none"];
        if parts[8..] != ["auto", "normal", "normal"] {
            return String::new();
        }
        join_lists(parts, 7, |item| join_timed(item, defaults.into_iter().enumerate(), "none"))
    },
};

/// A start and an end. A start that names a range implies the end of that range.
pub(super) const RANGES: Form = Form {
    split: |input, slots, cx| {
        lists(input, slots, |input, _| {
            let start = take(input, &slots[0], cx)?;
            let named =
                || start[..1].iter().filter(|it| matches!(it, Token::Ident(_))).cloned().collect();
            let end = take(input, &slots[1], cx).unwrap_or_else(named);
            Some(vec![start, end])
        })
    },
    join: |parts| {
        join_lists(parts, 0, |ends| {
            let name =
                ends[0].split(' ').next().filter(|word| word.starts_with(char::is_alphabetic));
            if ends[1] == name.unwrap_or("normal") { ends[0].into() } else { ends.join(" ") }
        })
    },
};

/// A name, an axis and perhaps an inset.
pub(super) const NAMED_TIMELINE: Form = Form {
    split: |input, slots, cx| {
        lists(input, slots, |input, _| {
            any_order(input, slots, cx).filter(|parts| !parts[0].is_empty())
        })
    },
    join: |parts| {
        join_lists(parts, 0, |item| {
            join(item.iter().filter(|part| !["block", "auto"].contains(part)), " ", |part| {
                (*part).into()
            })
        })
    },
};
