//! Rewrites a module that QuickJS has compiled, so that it does the same in fewer instructions.
//!
//! The interpreter pays about as much for a `dup` as for reading a property, and its compiler
//! leaves many such steps in: above all for `let` and `const`, and for the `&&` and commas that
//! minifiers write in place of statements. Sources, names and the positions in stack traces stay.
//!
//! [`with_symbol_keys`] is no part of that: it hides the bridge's internal members from apps.

mod format;
mod function;
mod passes;

pub use format::effects::Opcode;
pub use format::symbols::with_symbol_keys;

/// Returns the module's bytes with each function shortened, or nothing if they are not in the one
/// format that this knows, which is that of the QuickJS in `Cargo.lock`.
pub fn optimize(module: &[u8]) -> Option<Vec<u8>> {
    format::rewrite(module, None)
}

/// The global function that [`optimize_with_maker`] needs. It takes each property's value and then
/// its key, and returns a new object that has them.
pub const OBJECT_MAKER: &str = "rvst$makeObject";

/// The same as [`optimize`], for a host that defines [`OBJECT_MAKER`] to make object literals.
pub fn optimize_with_maker(module: &[u8]) -> Option<Vec<u8>> {
    format::rewrite(module, Some(OBJECT_MAKER))
}
