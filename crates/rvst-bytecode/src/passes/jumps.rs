//! Sends jumps straight to where they end up, and joins the blocks that follow one another.

use crate::format::opcodes::{DROP, DUP, RETURN_UNDEF};
use crate::function::{Block, BlockId, End, Function, Op};

/// How many blocks a jump is followed through. It also ends the search in an empty loop.
const MAX_HOPS: usize = 32;
/// The most instructions of a loop's test that are repeated at its end, to spare the jump back.
const MAX_LOOP_TEST: usize = 6;

fn only_op(block: &Block) -> Option<Op> {
    if let [only] = block.code[..] { Some(only.op) } else { None }
}

/// Where control comes to its next real work. `truth` is that of the top value, if it is known.
fn destination(blocks: &[Block], mut id: BlockId, truth: Option<usize>) -> BlockId {
    for _ in 0..MAX_HOPS {
        id = match (blocks[id].end, truth) {
            (End::Goto(next), _) if blocks[id].code.is_empty() => next,
            (End::Branch(sides), Some(truth)) if only_op(&blocks[id]) == Some(Op::Plain(DUP)) => {
                sides[truth]
            }
            _ => break,
        };
    }
    id
}

/// Where a block goes on, if all that it does is to use up a value of this truth.
fn past_use(blocks: &[Block], id: BlockId, truth: usize) -> Option<BlockId> {
    let block = &blocks[id];
    match block.end {
        // A return frees whatever is on the stack.
        End::Exit if only_op(block) == Some(Op::Plain(RETURN_UNDEF)) => Some(id),
        End::Goto(next) if only_op(block) == Some(Op::Plain(DROP)) => Some(next),
        End::Branch(sides) if block.code.is_empty() => Some(sides[truth]),
        _ => None,
    }
}

/// `a && b` keeps `a` as its result, which a statement or a condition then has no use for.
pub(super) fn thread(function: &mut Function) -> bool {
    let (blocks, mut has_changed) = (&mut function.blocks, false);
    for id in (0..blocks.len()).rev() {
        let keeps_value = blocks[id].code.last().is_some_and(|last| last.op == Op::Plain(DUP));
        let mut end = match blocks[id].end {
            End::Exit => continue,
            End::Goto(target) => End::Goto(destination(blocks, target, None)),
            End::Branch(sides) => End::Branch(
                [0, 1].map(|truth| destination(blocks, sides[truth], keeps_value.then_some(truth))),
            ),
        };
        if let (End::Branch(sides), true) = (end, keeps_value)
            && let [Some(falsy), Some(truthy)] = [0, 1].map(|at| past_use(blocks, sides[at], at))
        {
            blocks[id].code.pop();
            (end, has_changed) = (End::Branch([falsy, truthy]), true);
        }
        has_changed |= std::mem::replace(&mut blocks[id].end, end) != end;
    }
    has_changed
}

/// Whether a copy of a block that others reach too serves better than a jump to it.
fn is_worth_copying(block: &Block, is_backward: bool) -> bool {
    let is_small = match block.end {
        End::Exit => block.code.len() <= 2,
        End::Goto(_) => only_op(block) == Some(Op::Plain(DROP)),
        End::Branch(_) => block.code.len() <= if is_backward { MAX_LOOP_TEST } else { 0 },
    };
    is_small && !block.code.iter().any(|each| matches!(each.op, Op::Protect(..)))
}

/// Puts a block's code in the place of the jump to it, so that the peephole sees both.
pub(super) fn join(function: &mut Function) -> bool {
    let (mut entries, mut has_changed) = (function.count_entries(), false);
    let blocks = &mut function.blocks;
    for id in 0..blocks.len() {
        let mut following = id + 1;
        while let End::Goto(target) = blocks[id].end
            && entries[id] > 0
            && target != id
        {
            // Code that moved from further away would need a jump back.
            following += entries[following..].iter().take_while(|&&count| count == 0).count();
            let mut next = if target == following && entries[target] == 1 {
                std::mem::take(&mut blocks[target])
            } else if is_worth_copying(&blocks[target], target < id) {
                { blocks[target].end }.targets().iter().for_each(|&after| entries[after] += 1);
                blocks[target].clone()
            } else {
                break;
            };
            entries[target] -= 1;
            blocks[id].code.append(&mut next.code);
            (blocks[id].end, has_changed) = (next.end, true);
        }
    }
    has_changed
}
