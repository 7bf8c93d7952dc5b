//! Replaces short sequences of instructions by shorter ones.

use crate::format::opcodes::*;
use crate::function::Op::{Call, Get, GetChecked, Int, Other, Plain, Put, PutChecked, Set};
use crate::function::Variable::Local;
use crate::function::{Block, End, Instruction, Op};

/// The name `undefined`, among QuickJS's built-in atoms. No global can shadow it.
const UNDEFINED_ATOM: u32 = 73;
/// The longest sequence that a rule looks at.
const WINDOW: usize = 4;

pub(super) fn simplify(block: &mut Block) {
    let mut code = Vec::with_capacity(block.code.len());
    block.code.iter().for_each(|&each| push(&mut code, each));
    while let (End::Branch([falsy, truthy]), Some(last)) = (block.end, code.last()) {
        block.end = match truth(last.op) {
            Some(truth) => End::Goto(if truth { truthy } else { falsy }),
            None if last.op == Plain(LNOT) => End::Branch([truthy, falsy]),
            None => break,
        };
        code.pop();
    }
    block.code = code;
}

fn push(code: &mut Vec<Instruction>, instruction: Instruction) {
    code.push(instruction);
    let tail = &code[code.len().saturating_sub(WINDOW)..];
    let mut ops = [Plain(0); WINDOW];
    ops[WINDOW - tail.len()..].iter_mut().zip(tail).for_each(|(op, each)| *op = each.op);
    let Some((count, replacement)) = rule(ops) else { return };
    let old = code.split_off(code.len() - count);
    for (op, like) in replacement {
        push(code, Instruction { op, at: old[like].at });
    }
}

/// How many of the last instructions give way, and to which. Each new one has the position of the
/// old one at its index.
fn rule(last: [Op; WINDOW]) -> Option<(usize, Vec<(Op, usize)>)> {
    Some(match last {
        [.., Other(GET_VAR, [a, b, c, d, _])]
            if u32::from_ne_bytes([a, b, c, d]) == UNDEFINED_ATOM =>
        {
            (1, vec![(Plain(UNDEFINED), 0)])
        }
        [.., constant, Plain(LNOT)] => {
            (2, vec![(Plain(if truth(constant)? { FALSE } else { TRUE }), 0)])
        }
        [.., Plain(nothing @ (NULL | UNDEFINED)), Plain(test @ EQ..=STRICT_NEQ)] => {
            let is = match (test, nothing) {
                (EQ | NEQ, _) => IS_UNDEFINED_OR_NULL,
                (_, NULL) => IS_NULL,
                _ => IS_UNDEFINED,
            };
            let not = matches!(test, NEQ | STRICT_NEQ).then_some((Plain(LNOT), 1));
            (2, [(Plain(is), 1)].into_iter().chain(not).collect())
        }

        [.., Plain(DUP), Put(variable)] => (2, vec![(Set(variable), 1)]),
        [.., Put(variable), Get(same)] if variable == same => (2, vec![(Set(variable), 0)]),
        [_, Get(Local(local @ ..256)), Plain(step @ (DEC | INC)), Put(same) | Set(same)]
            if same == Local(local) =>
        {
            let in_place = on_local(if step == INC { INC_LOC } else { DEC_LOC }, local);
            let result = (last[3] == Set(same)).then_some((Get(same), 2));
            (3, [(in_place, 1)].into_iter().chain(result).collect())
        }
        [Get(Local(local @ ..256)), amount @ Int(_), Plain(ADD), Put(same)]
            if same == Local(local) =>
        {
            (4, vec![(amount, 1), (on_local(ADD_LOC, local), 2)])
        }

        [.., Plain(UNDEFINED), Plain(RETURN)] | [.., Plain(DROP), Plain(RETURN_UNDEF)] => {
            (2, vec![(Plain(RETURN_UNDEF), 1)])
        }
        // In QuickJS this is a call and a return in one step, which keeps the caller's frame.
        [.., Call(CALL, count), Plain(RETURN)] => (2, vec![(Call(TAIL_CALL, count), 0)]),
        [.., Call(CALL_METHOD, count), Plain(RETURN)] => {
            (2, vec![(Call(TAIL_CALL_METHOD, count), 0)])
        }
        [a, b, c, Plain(DROP)] => without_result([a, b, c])?,
        _ => return None,
    })
}

/// The rules for what comes before a `drop`, which they replace too.
fn without_result(last: [Op; 3]) -> Option<(usize, Vec<(Op, usize)>)> {
    let eager = |step| Plain(if step == POST_INC { INC } else { DEC });
    Some(match last {
        [.., op] if truth(op).is_some() || matches!(op, Get(_) | Plain(DUP)) => (2, vec![]),
        [.., Set(variable)] => (2, vec![(Put(variable), 0)]),
        [_, Plain(DUP), put @ PutChecked(_)]
        | [_, Plain(INSERT2), put @ Other(PUT_FIELD, _)]
        | [_, Plain(INSERT3), put @ Plain(PUT_ARRAY_EL)] => (3, vec![(put, 1)]),
        [Plain(INSERT2), name @ (Get(_) | GetChecked(_)), put @ Plain(PUT_PRIVATE_FIELD)] => {
            (4, vec![(name, 1), (put, 2)])
        }
        [_, Plain(step @ (POST_DEC | POST_INC)), put @ (Put(_) | PutChecked(_))] => {
            (3, vec![(eager(step), 0), (put, 1)])
        }
        [Plain(step @ (POST_DEC | POST_INC)), Plain(PERM3), put @ Other(PUT_FIELD, _)] => {
            (4, vec![(eager(step), 0), (put, 2)])
        }
        _ => return None,
    })
}

fn on_local(opcode: u8, local: u16) -> Op {
    Other(opcode, [local as u8, 0, 0, 0, 0])
}

/// Whether a constant is truthy, and nothing for any other instruction.
fn truth(op: Op) -> Option<bool> {
    match op {
        Int(value) => Some(value != 0),
        Plain(TRUE) => Some(true),
        Plain(FALSE | NULL | UNDEFINED) => Some(false),
        _ => None,
    }
}
