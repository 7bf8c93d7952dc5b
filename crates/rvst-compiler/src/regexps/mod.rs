//! Has a pattern that starts with `^` tried once, and not at every position of the text.
//!
//! QuickJS searches on after such a pattern has failed, which makes every tokenizer quadratic.
//! rquickjs takes no patch, so the two ways into its compiler are wrapped in place. The structures
//! follow `quickjs.c`, for one version of it. On another, expressions run as they were compiled.
#![allow(unsafe_code, reason = "QuickJS has no API for a compiled expression")]

pub mod program;

use std::ffi::c_int;
use std::sync::OnceLock;

use rquickjs::qjs::{self, JSContext, JSValue};
use rquickjs::{Ctx, Result, Value};

use crate::internals::{FlatString, Native, Object};

type Compile = unsafe extern "C" fn(*mut JSContext, JSValue, JSValue) -> JSValue;

static COMPILE: OnceLock<Compile> = OnceLock::new();
static CONSTRUCT: OnceLock<Native> = OnceLock::new();

/// `JSContext` is searched no further than this for its `user_opaque`.
const MOST_WORDS: usize = 256;

/// Must come before any script runs in the context.
pub fn install(ctx: &Ctx<'_>) -> Result<()> {
    if !crate::internals::are_known() {
        return Ok(());
    }
    let (raw, constructor) = (ctx.as_raw().as_ptr(), ctx.globals().get::<_, Value<'_>>("RegExp")?);
    // SAFETY: in this version `compile_regexp` is two words before `user_opaque`, where the search
    // ends. The context is new, so `RegExp` is the built-in.
    unsafe {
        let (opaque, mark) = (qjs::JS_GetContextOpaque(raw), (&raw const COMPILE).cast_mut());
        qjs::JS_SetContextOpaque(raw, mark.cast());
        let mut words = (2..MOST_WORDS).map(|at| raw.cast::<usize>().add(at));
        let found = words.find(|word| **word == mark.addr());
        qjs::JS_SetContextOpaque(raw, opaque);
        if let Some(word) = found {
            let original = word.sub(2).cast::<Compile>().replace(compile);
            COMPILE.get_or_init(|| original);
        }
        if let Some(original) = Object::replace_code(constructor.as_raw(), construct) {
            CONSTRUCT.get_or_init(|| original);
        }
    }
    Ok(())
}

/// # Safety
/// The string must be a live program.
unsafe fn improve(string: *mut FlatString) {
    // SAFETY: an indirect string owns that many bytes, and is no key of any table.
    unsafe {
        if FlatString::is_indirect(string) {
            let (bytes, length, _) = FlatString::parts(string);
            program::drop_needless_search(std::slice::from_raw_parts_mut(bytes, length));
        }
    }
}

/// Compiles a literal.
unsafe extern "C" fn compile(raw: *mut JSContext, pattern: JSValue, flags: JSValue) -> JSValue {
    // SAFETY: the original gives a program or an exception.
    unsafe {
        let made = COMPILE.wait()(raw, pattern, flags);
        if !qjs::JS_IsException(made) {
            improve(qjs::JS_VALUE_GET_PTR(made).cast());
        }
        made
    }
}

unsafe extern "C" fn construct(
    raw: *mut JSContext,
    new_target: JSValue,
    count: c_int,
    arguments: *mut JSValue,
) -> JSValue {
    // SAFETY: an object of that class holds its pattern and its program.
    unsafe {
        let made = CONSTRUCT.wait()(raw, new_target, count, arguments);
        if let Some(object) = Object::of(made).filter(|_| qjs::JS_IsRegExp(made)) {
            improve((*object).second.cast());
        }
        made
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;
    use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

    use rquickjs::{Context, Runtime};

    /// The script's answer, and how often QuickJS polled, which it does every 10,000 steps.
    fn run(script: &str, is_installed: bool) -> (String, usize) {
        let (engine, polls) = (Runtime::new().unwrap(), Arc::new(AtomicUsize::new(0)));
        let counter = polls.clone();
        engine.set_interrupt_handler(Some(Box::new(move || counter.fetch_add(1, Relaxed) > 9999)));
        let answer = Context::full(&engine).unwrap().with(|ctx| {
            if is_installed {
                super::install(&ctx).unwrap();
            }
            ctx.eval(script).unwrap()
        });
        (answer, polls.load(Relaxed))
    }

    #[test]
    fn an_anchored_pattern_is_tried_once() {
        for pattern in ["/^a/", "/(^a|^(b))c/gi", "new RegExp('^a|^b', 'u')", "RegExp(/^a/m, '')"] {
            let script = format!("String({pattern}.test('x'.repeat(1e6)))");
            assert!(run(&script, false).1 > 100);
            let (answer, polls) = run(&script, true);
            assert!(answer == "false" && polls < 2, "{pattern} was polled {polls} times");
        }
    }

    #[test]
    fn every_match_stays_the_same() {
        let script = r"
            const patterns = ['^a', '^a|b', 'b|^a', '(^a)?b', '(^a)*b', '(^a)+b', '(?:^|b)a', '^', '()^b',
              '(?=^)a', '(?!^)a', '(?<=^a)b', '(?m:^b)', '(?:^a){0,2}b', '(?:^)*b', '(?<n>^a)|^b'];
            JSON.stringify(patterns.map((source) => ['', 'g', 'm', 'gm', 'y', 'iu'].map((flags) =>
              [new RegExp(source, flags), eval(`/${source}/${flags}`)].map((it) =>
                ['ab', 'ba', 'xab', 'a\nb\na', ''].map((text) =>
                  [text.replace(it, '<$&>'), text.split(it), text.search(it), it.exec(text)])))))";
        assert_eq!(run(script, true).0, run(script, false).0);
    }
}
