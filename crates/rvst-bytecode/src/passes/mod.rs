//! The rewrites. None moves anything that can run script or throw, and only `literals` makes the stack deeper.

mod jumps;
pub(crate) mod literals;
mod locals;
mod peephole;

use crate::function::Function;

/// Each round can bring paths together for the next. Real code settles in three or four.
const MAX_ROUNDS: usize = 8;

pub(crate) fn run(function: &mut Function) {
    locals::drop_needless_checks(function);
    locals::read_this_directly(function);
    for _ in 0..MAX_ROUNDS {
        function.blocks.iter_mut().for_each(peephole::simplify);
        if !jumps::thread(function) && !jumps::join(function) {
            return;
        }
    }
    function.blocks.iter_mut().for_each(peephole::simplify);
}
