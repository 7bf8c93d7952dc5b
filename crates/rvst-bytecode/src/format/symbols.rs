//! Turns names in a module's table of atoms into registered symbols.

use super::bytes::Reader;
use super::{UNCHECKED, VERSION, read_atom};

/// QuickJS's `JS_ATOM_TYPE_STRING` and `JS_ATOM_TYPE_GLOBAL_SYMBOL`.
pub(super) const STRING: u8 = 1;
const REGISTERED_SYMBOL: u8 = 2;

/// `scripts/internal-keys.ts` picks the same names.
fn is_internal(name: &[u8]) -> bool {
    name.strip_prefix(b"$_").is_some_and(|rest| !rest.is_empty())
}

/// Returns the module with `Symbol.for("$_a")` in place of each key or string `$_a`, or nothing if
/// its format is unknown. No instruction changes, so a property is read as fast as it was.
pub fn with_symbol_keys(module: &[u8]) -> Option<Vec<u8>> {
    let mut reader = Reader(module.strip_prefix(&[VERSION])?);
    reader.take(UNCHECKED.len())?;
    let mut out = module.to_vec();
    out[1..=UNCHECKED.len()].copy_from_slice(&UNCHECKED);
    for _ in 0..reader.number()? {
        let kind = module.len() - reader.0.len();
        if is_internal(read_atom(&mut reader)?) && out[kind] == STRING {
            out[kind] = REGISTERED_SYMBOL;
        }
    }
    Some(out)
}
