//! Has the host make an object literal in one call, where QuickJS would find a shape and grow the
//! object for each property in turn.
//!
//! `{ a: x, b: y }` becomes `maker(x, "a", y, "b")`. No script can see the object before its last
//! plain property, and whatever follows those is added as before.

use crate::format::effects::Opcode;
use crate::format::opcodes::*;
use crate::function::{BlockId, Function, Instruction, Op};

/// With fewer properties the call costs more than it saves.
const FEWEST: usize = 4;
const MOST: usize = 32;
/// How much deeper literals inside literals may make the stack.
pub(crate) const MOST_GROWTH: usize = 256;
/// In an atom: it is an array index.
const INDEX: u32 = 1 << 31;

/// A block, and an instruction in it.
type Place = (BlockId, usize);

/// Returns how much deeper the stack gets. `maker` is the atom of the global to call. Run it first,
/// while each expression's blocks still follow each other.
pub(crate) fn call_maker(function: &mut Function, maker: u32) -> usize {
    let starts = function.blocks.iter().enumerate().flat_map(|(id, block)| {
        let objects = block.code.iter().enumerate().filter(|it| it.1.op == Op::Plain(OBJECT));
        objects.map(move |(at, _)| (id, at))
    });
    let literals: Vec<_> = starts.map(|start| (start, fields(function, start))).collect();
    let (mut open, mut calls, mut growth) = (Vec::<(Place, usize)>::new(), Vec::new(), 0);
    for ((id, at), fields) in literals.into_iter().filter(|it| it.1.len() >= FEWEST) {
        open.retain(|&(end, _)| end > (id, at));
        let (end, count) = (fields[fields.len() - 1], fields.len() * 2);
        let depth = count + open.iter().map(|it| it.1).sum::<usize>();
        if depth > MOST_GROWTH {
            continue;
        }
        growth = growth.max(depth);
        open.push((end, count));
        calls.push((end, count));
        let [a, b, c, d] = maker.to_ne_bytes();
        function.blocks[id].code[at].op = Op::Other(GET_VAR, [a, b, c, d, 0]);
        for (id, at) in fields {
            if let Op::Other(opcode, _) = &mut function.blocks[id].code[at].op {
                *opcode = PUSH_ATOM_VALUE;
            }
        }
    }
    calls.sort_unstable();
    for ((id, at), count) in calls.into_iter().rev() {
        let code = &mut function.blocks[id].code;
        code.insert(at + 1, Instruction { op: Op::Call(CALL, count as u16), at: code[at].at });
    }
    growth
}

/// The instructions that give a new object its first properties, while they have different names.
fn fields(function: &Function, mut last: Place) -> Vec<Place> {
    let (mut places, mut names) = (Vec::new(), Vec::new());
    while let Some((place, name)) = next_field(function, last)
        && place > last
        && name & INDEX == 0
        && !names.contains(&name)
        && names.len() < MOST
    {
        places.push(place);
        names.push(name);
        last = place;
    }
    places
}

/// Follows every path from an instruction that leaves the object on top of the stack. Answers only if
/// the next thing that each does with it is the same `define_field`.
fn next_field(function: &Function, after: Place) -> Option<(Place, u32)> {
    let (mut ways, mut seen, mut found) = (vec![(after.0, after.1 + 1, 0)], Vec::new(), None);
    'ways: while let Some((id, start, mut above)) = ways.pop() {
        let block = &function.blocks[id];
        for (at, each) in block.code.iter().enumerate().skip(start) {
            if let (Op::Other(DEFINE_FIELD, [a, b, c, d, _]), 1) = (each.op, above) {
                let field = ((id, at), u32::from_ne_bytes([a, b, c, d]));
                (*found.get_or_insert(field) == field).then_some(())?;
                continue 'ways;
            }
            let (pops, pushes) = effect(each.op)?;
            above = usize::checked_sub(above, pops)? + pushes;
        }
        let mut end = block.end;
        let above = above.checked_sub(usize::from(end.targets().len() == 2))?;
        for &mut next in end.targets() {
            if !seen.contains(&next) {
                seen.push(next);
                ways.push((next, 0, above));
            }
        }
    }
    found
}

/// What an instruction pops and pushes, unless it deals with handlers.
fn effect(op: Op) -> Option<(usize, usize)> {
    let (opcode, counted) = match op {
        Op::Int(_) | Op::Get(_) | Op::GetChecked(_) => return Some((0, 1)),
        Op::Put(_) | Op::PutChecked(_) | Op::PutOnce(_) => return Some((1, 0)),
        Op::Set(_) => return Some((1, 1)),
        Op::Forget(_) => return Some((0, 0)),
        Op::Protect(..) | Op::Plain(NIP_CATCH) => return None,
        Op::Call(opcode, count) => (opcode, count),
        Op::Other(opcode @ (CALL_CONSTRUCTOR | ARRAY_FROM), [low, high, ..]) => {
            (opcode, u16::from_ne_bytes([low, high]))
        }
        Op::Plain(opcode) | Op::Other(opcode, _) => (opcode, 0),
    };
    Opcode::of(opcode).map(|it| (it.pops + usize::from(counted), it.pushes))
}
