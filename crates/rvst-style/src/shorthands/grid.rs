//! The shorthands of grid layout.

use super::{Form, Parts, take, word};
use crate::Slot;
use crate::grammar::Context;
use crate::syntax::{Input, Token};
use crate::values::TrackSize;

/// Start lines, then end lines. A line that is left out repeats a name, or is `auto`.
pub(super) const LINES: Form = Form {
    split: |input, slots, cx| {
        let mut parts = vec![take(input, &slots[0], cx)?];
        for at in 1..slots.len() {
            let model = &parts[at.saturating_sub(2)];
            parts.push(match input.delim('/') {
                true => take(input, &slots[at], cx)?,
                false if matches!(model[..], [Token::Ident(_)]) => model.clone(),
                false => word("auto"),
            });
        }
        Some(parts)
    },
    join: |parts| {
        parts[..parts.iter().rposition(|part| part != "auto").unwrap_or(0) + 1].join(" / ")
    },
};

/// Rows, columns and areas.
pub(super) const TEMPLATE: Form = Form { split: split_template, join: join_template };

fn join_template(parts: &[String]) -> String {
    match parts {
        [rows, columns, areas] if areas == "none" && rows == "none" && columns == "none" => {
            rows.clone()
        }
        [rows, columns, areas] if areas == "none" => format!("{rows} / {columns}"),
        _ => String::new(),
    }
}

fn split_template(input: &mut Input, slots: &[Slot], cx: &Context) -> Option<Parts> {
    if input.0.len() == 1 && input.word("none") {
        return Some(vec![Vec::new(); 3]);
    }
    if !input.0.iter().any(|token| matches!(token, Token::Text(_))) {
        let rows = take(input, &slots[0], cx)?;
        input.expect('/')?;
        return Some(vec![rows, take(input, &slots[1], cx)?, Vec::new()]);
    }
    let (mut rows, mut areas) = (Vec::new(), Vec::new());
    loop {
        // The names after one row and before the next belong to the same line.
        let names = input.repeat(|input| input.brackets().map(|inside| inside.0)).concat();
        rows.extend((!names.is_empty()).then(|| Token::Block('[', names.into())));
        let Some(row) = input.text() else { break };
        areas.push(Token::Text(row.clone()));
        rows.extend(
            input
                .span(|input| input.parse::<TrackSize>(cx))
                .map_or_else(|| word("auto"), <[Token]>::to_vec),
        );
    }
    let columns = if input.delim('/') { take(input, &slots[1], cx)? } else { Vec::new() };
    Some(vec![rows, columns, areas])
}

/// The template's three, then auto rows, auto columns and the flow.
pub(super) const GRID: Form = Form {
    split: |input, slots, cx| {
        let mut parts = vec![Vec::new(); slots.len()];
        if let Some(template) =
            input.attempt(|input| split_template(input, slots, cx).filter(|_| input.is_done()))
        {
            parts.splice(..3, template);
            return Some(parts);
        }
        for axis in 0..2 {
            if axis == 1 {
                input.expect('/')?;
            }
            let dense = input.word("dense");
            if !parts[5].is_empty() || !input.word("auto-flow") {
                parts[axis] = take(input, &slots[axis], cx).filter(|_| !dense)?;
                continue;
            }
            parts[5] = word(["row", "column"][axis]);
            parts[5].extend((dense || input.word("dense")).then(|| Token::word("dense")));
            parts[3 + axis] = take(input, &slots[3 + axis], cx).unwrap_or_default();
        }
        Some(parts)
    },
    join: |parts| {
        if parts[3..] == ["auto", "auto", "row"] {
            join_template(&parts[..3])
        } else {
            String::new()
        }
    },
};
