//! Compiles modules to bytecode for QuickJS. It needs nothing else of RVST, so that a build
//! script can use it.

mod compiler;
pub mod internals;
pub mod regexps;
pub mod stored;

pub use compiler::{Compiled, Error, asks_for_json, compile, compile_chunk};
pub use rvst_bytecode::{OBJECT_MAKER, Opcode};

/// Room for script and, below its deepest call, for laying out the deepest tree.
pub const THREAD_STACK_BYTES: usize = 64 << 20;
/// Past this, a call throws a `RangeError`.
pub const SCRIPT_STACK_BYTES: usize = 8 << 20;
