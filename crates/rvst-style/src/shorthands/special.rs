//! Shorthands with a grammar of their own: `font`, `flex` and a few small ones.

use super::simple::{BORDERS, any_order};
use super::{Form, Parts, take, word};
use crate::Slot;
use crate::grammar::{Context, STRETCH_WORDS};
use crate::syntax::{Input, Token, write_percent};

/// The parts that are not among the defaults, or `otherwise`.
fn without(parts: &[String], defaults: &[&str], otherwise: &str) -> String {
    let kept: Vec<_> =
        parts.iter().map(String::as_str).filter(|part| !defaults.contains(part)).collect();
    if kept.is_empty() { otherwise.into() } else { kept.join(" ") }
}

/// Style, caps, weight, stretch, size, line height and family, then those that are only reset.
pub(super) const FONT: Form = Form {
    split: split_font,
    join: |parts| {
        let line = if parts[5] == "normal" { String::new() } else { format!(" / {}", parts[5]) };
        let stretch = STRETCH_WORDS.iter().find(|each| write_percent(each.1) == parts[3]);
        let front =
            [&parts[..3], &[stretch.map_or_else(|| parts[3].clone(), |each| each.0.into())]]
                .concat();
        let front = without(&front, &["normal", "400"], "");
        format!("{front} {}{line} {}", parts[4], parts[6]).trim_start().into()
    },
};

fn split_font(input: &mut Input, slots: &[Slot], cx: &Context) -> Option<Parts> {
    const SYSTEM: [&str; 6] =
        ["caption", "icon", "menu", "message-box", "small-caption", "status-bar"];
    let mut parts = vec![Vec::new(); slots.len()];
    if SYSTEM.iter().any(|name| input.word(name)) {
        parts[6] = word("system-ui");
        return Some(parts);
    }
    for _ in 0..4 {
        if input.word("normal") {
            continue;
        }
        if let Some(stretch) = input.span(|input| input.choose(STRETCH_WORDS)) {
            parts[3] = stretch.to_vec();
        } else if let Some((at, tokens)) = (0..3)
            .filter(|&at| parts[at].is_empty())
            .find_map(|at| Some((at, take(input, &slots[at], cx)?)))
        {
            parts[at] = tokens;
        }
    }
    parts[4] = take(input, &slots[4], cx)?;
    if input.delim('/') {
        parts[5] = take(input, &slots[5], cx)?;
    }
    parts[6] = take(input, &slots[6], cx)?;
    Some(parts)
}

/// Longhands in any order, or `normal` for them all.
pub(super) const VARIANTS: Form = Form {
    split: |input, slots, cx| any_order(input, slots, cx),
    join: |parts| match parts[0] == "none" && parts[1..].iter().any(|part| part != "normal") {
        true => String::new(),
        false => without(parts, &["normal"], "normal"),
    },
};

const SYNTHESIZED: [&str; 3] = ["weight", "style", "small-caps"];

/// Names the longhands that are `auto`.
pub(super) const SYNTHESIS: Form = Form {
    split: |input, _, _| {
        let mut named = [false; 3];
        if !input.word("none") {
            while let Some(at) = (0..3).find(|&at| !named[at] && input.word(SYNTHESIZED[at])) {
                named[at] = true;
            }
            named.contains(&true).then_some(())?;
        }
        Some(named.map(|is_on| word(if is_on { "auto" } else { "none" })).into())
    },
    join: |parts| {
        let on = SYNTHESIZED.iter().zip(parts).filter(|each| each.1 == "auto");
        without(&on.map(|each| (*each.0).into()).collect::<Vec<_>>(), &[], "none")
    },
};

pub(super) const FLEX: Form = Form {
    split: |input, slots, cx| {
        let number = |value: i32| vec![Token::Number(value as f32, Some(value))];
        if input.word("none") {
            return Some(vec![number(0), number(0), word("auto")]);
        }
        let factors =
            |input: &mut Input| Some((take(input, &slots[0], cx)?, take(input, &slots[1], cx)));
        let early = factors(input);
        let basis = take(input, &slots[2], cx);
        let (grow, shrink) = match early.or_else(|| factors(input)) {
            Some(factors) => factors,
            None => basis.is_some().then(|| (number(1), None))?,
        };
        Some(vec![
            grow,
            shrink.unwrap_or_else(|| number(1)),
            basis.unwrap_or_else(|| vec![Token::Percent(0.0)]),
        ])
    },
    join: |parts| parts.join(" "),
};

const WHITE_SPACE_WORDS: &[(&str, [&str; 2])] = &[
    ("normal", ["collapse", "wrap"]),
    ("nowrap", ["collapse", "nowrap"]),
    ("pre", ["preserve", "nowrap"]),
    ("pre-wrap", ["preserve", "wrap"]),
    ("pre-line", ["preserve-breaks", "wrap"]),
    ("break-spaces", ["break-spaces", "wrap"]),
];

pub(super) const WHITE_SPACE: Form = Form {
    split: |input, slots, cx| {
        let named = if input.0.len() == 1 { input.choose(WHITE_SPACE_WORDS) } else { None };
        named.map(|words| words.map(word).into()).or_else(|| any_order(input, slots, cx))
    },
    join: |parts| {
        let named = WHITE_SPACE_WORDS.iter().find(|each| *parts == each.1);
        named.map_or_else(|| parts.join(" "), |each| each.0.into())
    },
};

pub(super) const TEXT_WRAP: Form =
    Form { split: any_order, join: |parts| without(parts, &["wrap", "auto"], "wrap") };

pub(super) const DECORATION: Form = Form {
    split: any_order,
    join: |parts| without(parts, &["none", "auto", "solid", "currentcolor"], "none"),
};

/// Position, image and type. A `none` goes to whichever of the last two has nothing else.
pub(super) const LIST_STYLE: Form = Form {
    split: |input, slots, cx| {
        let all = std::mem::take(&mut input.0);
        let (nones, others): (Vec<_>, Vec<_>) =
            all.iter().cloned().partition(|token| Input(std::slice::from_ref(token)).word("none"));
        let mut rest = Input(&others);
        let mut parts = any_order(&mut rest, slots, cx).unwrap_or_else(|| vec![Vec::new(); 3]);
        let free = parts[1..].iter().filter(|part| part.is_empty()).count();
        if !nones.is_empty() && parts[2].is_empty() {
            parts[2] = word("none");
        }
        rest.finish(parts).filter(|_| nones.len() <= free)
    },
    join: |parts| parts.join(" "),
};

/// The initial source, slice, width, outset and repeat.
const NO_BORDER_IMAGE: [&str; 5] = ["none", "100%", "1", "0", "stretch"];

pub(super) const BORDER_IMAGE: Form = Form {
    split: |input, slots, cx| {
        let mut parts = vec![Vec::new(); slots.len()];
        loop {
            let mut free = [0, 1, 4].into_iter().filter(|&at| parts[at].is_empty());
            let Some((at, tokens)) = free.find_map(|at| Some((at, take(input, &slots[at], cx)?)))
            else {
                return parts.iter().any(|part| !part.is_empty()).then_some(parts);
            };
            parts[at] = tokens;
            if at == 1 && input.delim('/') {
                let width = take(input, &slots[2], cx);
                (parts[2], parts[3]) = match input.delim('/') {
                    true => (width.unwrap_or_default(), take(input, &slots[3], cx)?),
                    false => (width?, Vec::new()),
                };
            }
        }
    },
    join: |parts| match parts == NO_BORDER_IMAGE {
        true => "none".into(),
        false => format!("{} {} {}", parts[0], parts[1..4].join(" / "), parts[4]),
    },
};

/// The three parts of each of the four sides. It also resets `border-image`.
pub(super) const BORDER: Form = Form {
    split: |input, slots, cx| {
        let mut parts = (BORDERS.split)(input, &slots[..12], cx)?;
        parts.resize(slots.len(), Vec::new());
        Some(parts)
    },
    join: |parts| match parts[12..] == NO_BORDER_IMAGE {
        true => (BORDERS.join)(&parts[..12]),
        false => String::new(),
    },
};

/// A width and a count. An `auto` goes to whichever has nothing else.
pub(super) const COLUMNS: Form = Form {
    split: |input, slots, cx| {
        let is_auto = input.word("auto");
        match input.is_done() {
            true => is_auto.then(|| vec![Vec::new(); 2]),
            false => any_order(input, slots, cx)
                .filter(|parts| !is_auto || parts.iter().any(Vec::is_empty)),
        }
    },
    join: |parts| without(parts, &["auto"], "auto"),
};

pub(super) const CONTAINER: Form = Form {
    split: |input, slots, cx| {
        let name = take(input, &slots[0], cx)?;
        Some(vec![name, if input.delim('/') { take(input, &slots[1], cx)? } else { Vec::new() }])
    },
    join: |parts| parts[..if parts[1] == "normal" { 1 } else { 2 }].join(" / "),
};

/// The style is read first, so that `auto` is not taken for a colour.
pub(super) const OUTLINE: Form =
    Form { split: any_order, join: |parts| format!("{} {} {}", parts[1], parts[0], parts[2]) };

/// The parts that differ from their initial values, or else `otherwise`.
fn join_given(parts: &[String], initial: &[&str], otherwise: &str) -> String {
    let given: Vec<&str> =
        parts.iter().zip(initial).filter(|each| each.0 != each.1).map(|each| &**each.0).collect();
    if given.is_empty() { otherwise.into() } else { given.join(" ") }
}

pub(super) const POSITION_TRY: Form = Form {
    split: |input, slots, cx| {
        Some(vec![take(input, &slots[0], cx).unwrap_or_default(), take(input, &slots[1], cx)?])
    },
    join: |parts| join_given(parts, &["normal", ""], "none"),
};

/// Position, path, distance, rotation and anchor.
pub(super) const OFFSET: Form = Form {
    split: |input, slots, cx| {
        let mut parts: Vec<_> =
            slots[..2].iter().map(|slot| take(input, slot, cx).unwrap_or_default()).collect();
        let along =
            (!parts[1].is_empty()).then(|| super::simple::any_order(input, &slots[2..4], cx));
        parts.extend(along.flatten().unwrap_or(vec![Vec::new(); 2]));
        parts.push(if input.delim('/') { take(input, &slots[4], cx)? } else { Vec::new() });
        (!parts[0].is_empty() || !parts[1].is_empty()).then_some(parts)
    },
    join: |parts| {
        let anchor = if parts[4] == "auto" { String::new() } else { format!(" / {}", parts[4]) };
        join_given(parts, &["normal", "", "0px", "auto 0deg"], "none") + &anchor
    },
};

pub(super) const TEXT_BOX: Form = Form {
    split: |input, slots, cx| {
        if input.word("normal") {
            return Some(vec![Vec::new(); 2]);
        }
        let mut parts = super::simple::any_order(input, slots, cx)?;
        if parts[0].is_empty() {
            parts[0] = word("trim-both");
        }
        Some(parts)
    },
    join: |parts| match (&*parts[0], &*parts[1]) {
        ("none", "auto") => "normal".into(),
        _ => join_given(parts, &["trim-both", "auto"], "trim-both"),
    },
};
