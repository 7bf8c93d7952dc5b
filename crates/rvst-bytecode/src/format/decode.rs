//! Turns a function's bytes into blocks.

use super::bytes::Reader;
use super::opcodes::*;
use super::positions::Table;
use crate::function::{Block, End, Instruction, Op, Variable};

struct Raw<'a> {
    offset: usize,
    opcode: u8,
    operands: &'a [u8],
}

impl Raw<'_> {
    fn signed(&self) -> i32 {
        match *self.operands {
            [byte] => (byte as i8).into(),
            [a, b] => i16::from_ne_bytes([a, b]).into(),
            [a, b, c, d] => i32::from_ne_bytes([a, b, c, d]),
            _ => 0,
        }
    }

    fn index(&self) -> u16 {
        if let [byte] = *self.operands { byte.into() } else { self.signed() as u16 }
    }

    /// Where it jumps to, which is counted from its operand.
    fn target(&self) -> Option<usize> {
        matches!(self.opcode, IF_FALSE..=GOSUB | IF_FALSE8..=GOTO16)
            .then(|| (self.offset + 1).wrapping_add_signed(self.signed() as isize))
    }

    fn op(&self) -> Op {
        let (opcode, index) = (self.opcode, self.index());
        match opcode {
            PUSH_I32 | PUSH_I8 | PUSH_I16 => Op::Int(self.signed()),
            PUSH_MINUS1..=PUSH_7 => Op::Int(i32::from(opcode - PUSH_MINUS1) - 1),
            GET_LOC..=SET_VAR_REF => access(opcode - GET_LOC, index),
            GET_LOC8..=SET_LOC8 => access(opcode - GET_LOC8, index),
            GET_LOC0..=SET_VAR_REF3 => {
                access((opcode - GET_LOC0) / 4, ((opcode - GET_LOC0) % 4).into())
            }
            SET_LOC_UNINITIALIZED => Op::Forget(index),
            GET_LOC_CHECK => Op::GetChecked(Variable::Local(index)),
            PUT_LOC_CHECK => Op::PutChecked(Variable::Local(index)),
            PUT_LOC_CHECK_INIT => Op::PutOnce(index),
            GET_VAR_REF_CHECK => Op::GetChecked(Variable::Outer(index)),
            PUT_VAR_REF_CHECK => Op::PutChecked(Variable::Outer(index)),
            CALL..=TAIL_CALL_METHOD => Op::Call(opcode, index),
            CALL0..=CALL3 => Op::Call(CALL, (opcode - CALL0).into()),
            _ if self.operands.is_empty() => Op::Plain(opcode),
            _ => Op::Other(opcode, std::array::from_fn(|at| *self.operands.get(at).unwrap_or(&0))),
        }
    }
}

/// One of the nine opcodes from `GET_LOC` on.
fn access(which: u8, index: u16) -> Op {
    let variable = [Variable::Local, Variable::Argument, Variable::Outer][usize::from(which / 3)];
    [Op::Get, Op::Put, Op::Set][usize::from(which % 3)](variable(index))
}

/// Nothing for a function that has to stay as it is.
pub(super) fn blocks(code: &[u8], positions: &Table) -> Option<Vec<Block>> {
    let (mut reader, mut all, mut starts) = (Reader(code), Vec::new(), vec![0]);
    while let Some(opcode) = reader.byte() {
        let offset = code.len() - reader.0.len() - 1;
        let raw = Raw { offset, opcode, operands: reader.take(operand_bytes(opcode)?)? };
        starts.extend(raw.target());
        // A `drop` at which paths meet gets a block of its own, so that a path can go past it.
        if raw.target().is_some() || exits(opcode) || opcode == DROP {
            starts.push(code.len() - reader.0.len());
        }
        all.push(raw);
    }
    starts.sort_unstable();
    starts.dedup();

    let mut blocks: Vec<Block> = Vec::with_capacity(starts.len());
    let mut place = 0;
    for raw in all {
        if starts.get(blocks.len()) == Some(&raw.offset) {
            blocks.push(Block { code: Vec::new(), end: End::Goto(blocks.len() + 1) });
        }
        let (next, block) = (blocks.len(), blocks.last_mut()?);
        let last_byte = raw.offset + raw.operands.len();
        place += positions[place + 1..].iter().take_while(|entry| entry.0 <= last_byte).count();
        let mut push = |op| block.code.push(Instruction { op, at: positions[place].1 });
        match (raw.opcode, raw.target().and_then(|to| starts.binary_search(&to).ok())) {
            (IF_FALSE | IF_FALSE8, Some(target)) => block.end = End::Branch([target, next]),
            (IF_TRUE | IF_TRUE8, Some(target)) => block.end = End::Branch([next, target]),
            (CATCH | GOSUB, Some(target)) => push(Op::Protect(raw.opcode, target)),
            (_, Some(target)) => block.end = End::Goto(target),
            (GET_LOC0_LOC1, _) => (0..2).for_each(|index| push(access(0, index))),
            _ => push(raw.op()),
        }
        if exits(raw.opcode) {
            block.end = End::Exit;
        }
    }
    // Dead code may lead to the very end.
    blocks.push(Block::default());
    (blocks.len() >= starts.len()).then_some(blocks)
}
