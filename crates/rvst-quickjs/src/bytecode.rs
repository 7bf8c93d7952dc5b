//! Compiled modules, which spare a packaged app the parsing at each start.
#![allow(unsafe_code, reason = "QuickJS does not verify bytecode")]

use rquickjs::{Ctx, Module, Result, WriteOptions};

pub(crate) fn compile(
    ctx: &Ctx<'_>,
    name: &str,
    source: &str,
    keep_source: bool,
) -> Result<Vec<u8>> {
    let options = WriteOptions { strip_source: !keep_source, ..WriteOptions::default() };
    Module::declare(ctx.clone(), name, source)?.write(options)
}

pub(crate) fn load<'js>(ctx: &Ctx<'js>, bytes: &'static [u8]) -> Result<Module<'js>> {
    // SAFETY: bytecode comes only from the running executable's own payload, which `compile` wrote
    // with this same version of QuickJS, and it outlives the module.
    unsafe { Module::load(ctx.clone(), bytes) }
}
