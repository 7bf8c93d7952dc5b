//! Runs modules as QuickJS compiled them and as they were shortened, and compares the two.

use rquickjs::{CatchResultExt, Context, Ctx, Module, Runtime, WriteOptions};
use rvst_bytecode::OBJECT_MAKER;

/// Stands in for the host's, and counts its calls.
const MAKER: &str = "(...given) => {
    globalThis.made = (globalThis.made ?? 0) + 1;
    return Object.fromEntries(given.flatMap((key, at) => at % 2 ? [[key, given[at - 1]]] : []));
}";

pub fn compile(source: &str) -> Vec<u8> {
    let options = WriteOptions { strip_source: true, ..WriteOptions::default() };
    Context::full(&Runtime::new().unwrap()).unwrap().with(|ctx| {
        let module = Module::declare(ctx.clone(), "case.js", source).catch(&ctx);
        module.unwrap_or_else(|error| panic!("{error}\n{source}")).write(options).unwrap()
    })
}

#[allow(unsafe_code, reason = "QuickJS does not verify bytecode")]
pub fn load<'js>(ctx: &Ctx<'js>, code: &[u8]) -> Module<'js> {
    // SAFETY: the code is this QuickJS's own, or is what the test is there to try.
    unsafe { Module::load(ctx.clone(), code) }.unwrap()
}

/// What a module exports as `log`, once its promises have settled.
pub fn run(code: &[u8]) -> Vec<String> {
    // Dropping the runtime aborts if the code has leaked a value.
    Context::full(&Runtime::new().unwrap()).unwrap().with(|ctx| {
        ctx.eval::<(), _>(format!("const {OBJECT_MAKER} = {MAKER}")).unwrap();
        let (module, done) = load(&ctx, code).eval().unwrap();
        done.finish::<()>().catch(&ctx).unwrap();
        module.get("log").unwrap()
    })
}

/// Asserts that shortening changes nothing, and returns what the module logs.
pub fn same_log(source: &str) -> Vec<String> {
    let source = format!("export const log = [];\n{source}");
    let plain = compile(&source);
    let shortened =
        rvst_bytecode::optimize_with_maker(&plain).expect("QuickJS's format has changed");
    let log = run(&plain);
    assert_eq!(run(&shortened), log, "{source}");
    log
}
