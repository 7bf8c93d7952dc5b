//! Makes `let`, `const` and `this` as cheap as `var`, where script cannot tell the difference.

use std::collections::BTreeSet;

use crate::format::opcodes::PUSH_THIS;
use crate::function::Variable::Local;
use crate::function::{BlockId, Function, Op};

/// A function with more blocks times locals than this keeps its checks, to bound the memory.
const MAX_BITS: usize = 1 << 28;

/// The locals whose declarations may not have run.
#[derive(Clone)]
struct Uninitialized(Vec<u64>);

impl Uninitialized {
    fn has(&self, local: u16) -> bool {
        self.0[usize::from(local / 64)] >> (local % 64) & 1 == 1
    }

    fn step(&mut self, op: Op) {
        match op {
            Op::Forget(local) => self.0[usize::from(local / 64)] |= 1 << (local % 64),
            // Past a check, the variable has a value.
            Op::Put(Local(local))
            | Op::Set(Local(local))
            | Op::GetChecked(Local(local))
            | Op::PutChecked(Local(local))
            | Op::PutOnce(local) => self.0[usize::from(local / 64)] &= !(1 << (local % 64)),
            _ => {}
        }
    }

    /// Adds these to what a block starts with, and returns whether that is news.
    fn flow_into(&self, start: &mut Option<Self>) -> bool {
        let mut is_news = start.is_none();
        for (known, more) in start.get_or_insert_with(|| self.clone()).0.iter_mut().zip(&self.0) {
            is_news |= more & !*known != 0;
            *known |= more;
        }
        is_news
    }
}

/// A handler starts with the set of its `try`'s start. What the body forgets is its own
/// variables, which are forgotten again before any later use.
fn uninitialized_at_starts(function: &Function) -> Vec<Option<Uninitialized>> {
    let mut starts = vec![None; function.blocks.len()];
    starts[0] = Some(Uninitialized(vec![0; function.captured.len().div_ceil(64)]));
    let mut pending = BTreeSet::<BlockId>::from([0]);
    while let Some(id) = pending.pop_first() {
        let Some(mut uninitialized) = starts[id].clone() else { continue };
        let mut reach = |uninitialized: &Uninitialized, target: BlockId| {
            pending.extend(uninitialized.flow_into(&mut starts[target]).then_some(target));
        };
        for each in &function.blocks[id].code {
            uninitialized.step(each.op);
            if let Op::Protect(_, handler) = each.op {
                reach(&uninitialized, handler);
            }
        }
        { function.blocks[id].end }
            .targets()
            .iter()
            .for_each(|&target| reach(&uninitialized, target));
    }
    starts
}

/// Drops the checks that cannot fail, and then the marks that nothing looks at.
pub(super) fn drop_needless_checks(function: &mut Function) {
    let is_too_large = function.blocks.len().saturating_mul(function.captured.len()) > MAX_BITS;
    if is_too_large || !function.ops().any(|op| matches!(op, Op::Forget(_))) {
        return;
    }
    let starts = uninitialized_at_starts(function);
    let mut is_checked = function.captured.clone();
    for (block, uninitialized) in function.blocks.iter_mut().zip(starts) {
        let Some(mut uninitialized) = uninitialized else { continue };
        for each in &mut block.code {
            match each.op {
                Op::GetChecked(it @ Local(local)) if !uninitialized.has(local) => {
                    each.op = Op::Get(it)
                }
                Op::PutChecked(it @ Local(local)) if !uninitialized.has(local) => {
                    each.op = Op::Put(it)
                }
                Op::GetChecked(Local(local))
                | Op::PutChecked(Local(local))
                | Op::PutOnce(local) => is_checked[usize::from(local)] = true,
                _ => {}
            }
            uninitialized.step(each.op);
        }
    }
    for block in &mut function.blocks {
        let is_needless = |op| matches!(op, Op::Forget(local) if !is_checked[usize::from(local)]);
        block.code.retain(|each| !is_needless(each.op));
    }
}

/// A method begins by copying `this` to a local that no script can assign. It needs no copy.
pub(super) fn read_this_directly(function: &mut Function) {
    let entry = &mut function.blocks[0].code;
    let copy = entry.windows(2).enumerate().find_map(|(at, pair)| match (pair[0].op, pair[1].op) {
        (Op::Plain(PUSH_THIS), Op::Put(Local(local))) => Some((at, local, 2)),
        (Op::Plain(PUSH_THIS), Op::Set(Local(local))) => Some((at, local, 1)),
        _ => None,
    });
    let Some((at, local, needless)) = copy else { return };
    if function.has_plain_this && !function.captured[usize::from(local)] {
        entry.drain(at + 2 - needless..at + 2);
        let reads = function.ops().filter(|op| **op == Op::Get(Local(local)));
        reads.for_each(|op| *op = Op::Plain(PUSH_THIS));
    }
}
