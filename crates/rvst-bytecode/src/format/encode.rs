//! Lays out the blocks that can be reached, each instruction in its shortest form.

use super::opcodes::*;
use super::positions::Table;
use crate::function::{BlockId, End, Function, Op, Position, Variable};

/// Instructions that need no address, and the jump after them.
#[derive(Default)]
struct Run {
    bytes: Vec<u8>,
    /// Where in the bytes the position changes.
    places: Table,
    jump: Option<Jump>,
}

struct Jump {
    /// In its long form.
    opcode: u8,
    target: BlockId,
    /// The bytes of its operand, which grow until it reaches.
    width: usize,
}

impl Jump {
    /// The least width that spans a distance.
    fn width_for(&self, distance: isize) -> usize {
        match self.opcode {
            IF_FALSE | IF_TRUE | GOTO if i8::try_from(distance).is_ok() => 1,
            GOTO if i16::try_from(distance).is_ok() => 2,
            _ => 4,
        }
    }

    fn write(&self, distance: isize, out: &mut Vec<u8>) {
        match self.width {
            1 => out.extend([self.opcode - IF_FALSE + IF_FALSE8, distance as u8]),
            2 => put(out, GOTO16, &(distance as i16).to_ne_bytes()),
            _ => put(out, self.opcode, &(distance as i32).to_ne_bytes()),
        }
    }
}

#[derive(Default)]
struct Layout {
    runs: Vec<Run>,
    open: Run,
    position: Option<Position>,
}

impl Layout {
    fn close(&mut self, jump: Option<(u8, BlockId)>) {
        self.open.jump = jump.map(|(opcode, target)| Jump { opcode, target, width: 1 });
        self.runs.push(std::mem::take(&mut self.open));
    }

    fn add(&mut self, function: &Function, id: BlockId, next: Option<BlockId>) {
        let mut code = function.blocks[id].code.iter().peekable();
        while let Some(each) = code.next() {
            if !is_infallible(each.op) && self.position.replace(each.at) != Some(each.at) {
                self.open.places.push((self.open.bytes.len(), each.at));
            }
            match each.op {
                Op::Protect(opcode, target) => self.close(Some((opcode, target))),
                Op::Get(Variable::Local(0))
                    if code.next_if(|next| next.op == Op::Get(Variable::Local(1))).is_some() =>
                {
                    self.open.bytes.push(GET_LOC0_LOC1);
                }
                op => write(op, &mut self.open.bytes),
            }
        }
        let rest = match function.blocks[id].end {
            End::Exit => None,
            End::Goto(target) => Some(target),
            End::Branch([falsy, truthy]) => {
                // A loop's way back is the likelier, so it takes the one jump.
                let jumps_if_true = Some(falsy) == next || (Some(truthy) != next && truthy <= id);
                self.close(Some(if jumps_if_true { (IF_TRUE, truthy) } else { (IF_FALSE, falsy) }));
                Some(if jumps_if_true { falsy } else { truthy })
            }
        };
        self.close(rest.filter(|_| rest != next).map(|target| (GOTO, target)));
    }
}

/// Such an instruction is in no stack trace, and needs no position.
fn is_infallible(op: Op) -> bool {
    matches!(op, Op::Int(_) | Op::Get(_) | Op::Put(_) | Op::Set(_) | Op::Forget(_))
}

/// The function's bytes, and its table of positions.
pub(super) fn code(function: &Function) -> (Vec<u8>, Table) {
    let entries = function.count_entries();
    let mut live = (0..entries.len()).filter(|&id| entries[id] > 0).peekable();
    let (mut layout, mut first_runs) = (Layout::default(), vec![0; entries.len()]);
    while let Some(id) = live.next() {
        first_runs[id] = layout.runs.len();
        layout.add(function, id, live.peek().copied());
    }
    let mut runs = layout.runs;
    let mut offsets = vec![0; runs.len() + 1];
    let distance = |offsets: &[usize], from: usize, jump: &Jump| {
        offsets[first_runs[jump.target]] as isize - (from + 1) as isize
    };
    let mut has_grown = true;
    while std::mem::take(&mut has_grown) {
        for (at, run) in runs.iter().enumerate() {
            let jump = run.jump.as_ref().map_or(0, |jump| 1 + jump.width);
            offsets[at + 1] = offsets[at] + run.bytes.len() + jump;
        }
        for (run, offset) in runs.iter_mut().zip(&offsets) {
            let Some(jump) = &mut run.jump else { continue };
            let needed = jump.width_for(distance(&offsets, offset + run.bytes.len(), jump));
            has_grown |= needed > jump.width;
            jump.width = jump.width.max(needed);
        }
    }
    let (mut out, mut table) = (Vec::new(), Table::new());
    for run in runs {
        table.extend(run.places.iter().map(|&(offset, at)| (out.len() + offset, at)));
        out.extend(run.bytes);
        if let Some(jump) = run.jump {
            jump.write(distance(&offsets, out.len(), &jump), &mut out);
        }
    }
    (out, table)
}

fn put(out: &mut Vec<u8>, opcode: u8, operands: &[u8]) {
    out.push(opcode);
    out.extend(operands);
}

fn write(op: Op, out: &mut Vec<u8>) {
    let mut indexed = |opcode, index: u16| put(out, opcode, &index.to_ne_bytes());
    match op {
        Op::Int(value @ -1..=7) => out.push(PUSH_MINUS1 + (value + 1) as u8),
        Op::Int(value @ -0x80..0x80) => out.extend([PUSH_I8, value as u8]),
        Op::Int(value @ -0x8000..0x8000) => indexed(PUSH_I16, value as u16),
        Op::Int(value) => put(out, PUSH_I32, &value.to_ne_bytes()),
        Op::Get(variable) => write_access(0, variable, out),
        Op::Put(variable) => write_access(1, variable, out),
        Op::Set(variable) => write_access(2, variable, out),
        Op::GetChecked(Variable::Outer(index)) => indexed(GET_VAR_REF_CHECK, index),
        Op::PutChecked(Variable::Outer(index)) => indexed(PUT_VAR_REF_CHECK, index),
        Op::GetChecked(Variable::Local(index)) => indexed(GET_LOC_CHECK, index),
        Op::PutChecked(Variable::Local(index)) => indexed(PUT_LOC_CHECK, index),
        Op::Forget(index) => indexed(SET_LOC_UNINITIALIZED, index),
        Op::PutOnce(index) => indexed(PUT_LOC_CHECK_INIT, index),
        Op::Call(CALL, count @ ..4) => out.push(CALL0 + count as u8),
        Op::Call(opcode, count) => indexed(opcode, count),
        Op::Plain(opcode) => out.push(opcode),
        Op::Other(opcode, operands) => {
            put(out, opcode, &operands[..operand_bytes(opcode).unwrap_or_default()]);
        }
        Op::GetChecked(_) | Op::PutChecked(_) => unreachable!("no argument is checked"),
        Op::Protect(..) => unreachable!("a jump ends its run"),
    }
}

/// `action` counts from get over put to set.
fn write_access(action: u8, variable: Variable, out: &mut Vec<u8>) {
    let (which, index) = match variable {
        Variable::Local(index) => (action, index),
        Variable::Argument(index) => (3 + action, index),
        Variable::Outer(index) => (6 + action, index),
    };
    match (variable, u8::try_from(index)) {
        (_, Ok(index @ ..4)) => out.push(GET_LOC0 + which * 4 + index),
        (Variable::Local(_), Ok(index)) => out.extend([GET_LOC8 + action, index]),
        _ => put(out, GET_LOC + which, &index.to_ne_bytes()),
    }
}
