//! The bridge's `Host`, as QuickJS functions.
#![allow(unsafe_code, reason = "typed arrays are read in place, and jobs run through the C API")]

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::time::{Duration, Instant};

use rquickjs::context::EvalOptions;
use rquickjs::function::Opt;
use rquickjs::{Ctx, Exception, Function, IntoJs, Module, Object, Result, TypedArray, Value, qjs};
use rvst_protocol::{Call, Reply};
use rvst_runtime::Realm;

use crate::Scripts;

/// What the host's functions share with the event loop.
pub(crate) struct Shared {
    pub(crate) realm: Rc<RefCell<Realm>>,
    pub(crate) scripts: Scripts,
    pub(crate) deadline: Cell<Option<Instant>>,
    pub(crate) draining: Cell<bool>,
    /// The bytes that the engine and WebAssembly hold.
    pub(crate) heap_size: Rc<Cell<usize>>,
}

impl Shared {
    /// Runs every queued job, unless it is called from one of them.
    pub(crate) fn drain_microtasks(&self, ctx: &Ctx<'_>) {
        if self.draining.replace(true) {
            return;
        }
        let mut job_context = std::ptr::null_mut();
        // SAFETY: the context is alive, and QuickJS lets a native function run jobs.
        let mut run_job = || unsafe {
            qjs::JS_ExecutePendingJob(
                qjs::JS_GetRuntime(ctx.as_raw().as_ptr()),
                &raw mut job_context,
            )
        };
        while let status = run_job()
            && status != 0
        {
            if self.realm.borrow().seed().handle().is_terminated() {
                break;
            }
            if status < 0 {
                // The bridge wraps `queueMicrotask`, so only a finalizer's error can end up here.
                rvst_runtime::output::log(&describe(ctx));
            }
        }
        self.draining.set(false);
    }

    fn serve<'js>(&self, ctx: &Ctx<'js>, call: Call<'_>) -> Result<Value<'js>> {
        let reply = self.realm.borrow_mut().serve(call);
        match reply {
            Reply::Null => Ok(Value::new_null(ctx.clone())),
            Reply::Boolean(flag) => flag.into_js(ctx),
            Reply::Number(number) => Ok(Value::new_number(ctx.clone(), number)),
            Reply::Numbers(numbers) => new_array(ctx, &numbers),
            Reply::Json(text) => text.into_js(ctx),
            Reply::Bytes(bytes) => TypedArray::<u8>::new_copy(ctx.clone(), bytes)?.into_js(ctx),
        }
    }

    pub(crate) fn load_chunk<'js>(&self, ctx: &Ctx<'js>, name: &str) -> Result<Object<'js>> {
        let (module, finished) = self.scripts.declare(ctx, name)?.eval()?;
        finished.result::<()>().transpose()?;
        module.get("default")
    }
}

fn new_array<'js>(ctx: &Ctx<'js>, numbers: &[f64]) -> Result<Value<'js>> {
    let array = rquickjs::Array::new(ctx.clone())?;
    for (index, &number) in numbers.iter().enumerate() {
        array.set(index, Value::new_number(ctx.clone(), number))?;
    }
    Ok(array.into_value())
}

/// Gives each lone surrogate one U+FFFD, which keeps the length that script has counted.
pub(crate) fn well_formed(text: rquickjs::String<'_>) -> Result<String> {
    let text = text.to_cstring()?;
    if let Ok(valid) = std::str::from_utf8(text.as_bytes()) {
        return Ok(valid.to_owned());
    }
    // A surrogate is three invalid bytes, of which only the first is 0xED.
    let mend = |chunk: std::str::Utf8Chunk<'_>| {
        [chunk.valid(), if chunk.invalid().starts_with(&[0xed]) { "\u{fffd}" } else { "" }].concat()
    };
    Ok(text.as_bytes().utf8_chunks().map(mend).collect())
}

/// Takes the pending exception, as text.
pub(crate) fn describe(ctx: &Ctx<'_>) -> String {
    rquickjs::CaughtError::from_error(ctx, rquickjs::Error::Exception).to_string()
}

pub(crate) fn create<'js>(ctx: &Ctx<'js>, shared: &Rc<Shared>) -> Result<Object<'js>> {
    crate::errors::install(ctx)?;
    let host = Object::new(ctx.clone())?;
    macro_rules! method {
        ($name:literal, $shared:pat, $body:expr) => {{
            let $shared = shared.clone();
            host.set($name, Function::new(ctx.clone(), $body)?)?;
        }};
    }
    method!("apply", shared, move |ctx: Ctx<'js>,
                                   words: TypedArray<'js, u32>,
                                   length: usize,
                                   text: rquickjs::String<'js>| {
        let text = well_formed(text)?;
        // SAFETY: no script runs while the words are borrowed.
        let words = unsafe { words.as_slice() }.get(..length).unwrap_or_default();
        let applied = shared.realm.borrow_mut().apply(words, &text);
        applied.map_err(|error| Exception::throw_message(&ctx, &error.message))
    });
    method!(
        "callWithJson",
        shared,
        move |ctx: Ctx<'js>, method: u32, text: String, bytes: Opt<Option<TypedArray<'js, u8>>>| {
            let bytes = bytes.0.flatten();
            // SAFETY: no script runs while the bytes are borrowed.
            let bytes = bytes.as_ref().and_then(|bytes| unsafe { bytes.as_bytes() });
            shared.serve(&ctx, Call::with_json(method, &text, bytes.unwrap_or_default()))
        }
    );
    method!("callWithNumbers", shared, move |ctx: Ctx<'js>, method, a, b, c, d| {
        shared.serve(&ctx, Call::with_numbers(method, [a, b, c, d]))
    });
    let started = Instant::now();
    method!("now", _, move || started.elapsed().as_secs_f64() * 1000.0);
    method!("wakeAfter", shared, move |delay: f64| {
        let delay = Duration::try_from_secs_f64(delay / 1000.0).unwrap_or_default();
        shared.deadline.set(Instant::now().checked_add(delay));
    });
    method!("drainMicrotasks", shared, move |ctx: Ctx<'js>| shared.drain_microtasks(&ctx));
    method!("importModule", _, |ctx: Ctx<'js>, url: String| Module::import(&ctx, url));
    method!("evaluate", _, |ctx: Ctx<'js>, source: rquickjs::String<'js>, url: String| {
        let mut options = EvalOptions::default();
        (options.strict, options.filename) = (false, Some(url));
        ctx.eval_with_options::<Value<'js>, _>(well_formed(source)?, options)
    });
    method!("loadChunk", shared, move |ctx: Ctx<'js>, name: String| shared.load_chunk(&ctx, &name));
    method!("readData", shared, move |name: String| shared.scripts.read_data(&name));
    method!("webAssembly", shared, move |ctx: Ctx<'js>| {
        let handle = shared.realm.borrow().seed().handle().clone();
        rvst_wasm::create(&ctx, shared.heap_size.clone(), move || handle.is_terminated())
    });
    if rvst_compiler::internals::are_known() {
        method!("copyLinked", _, crate::copies::copy_linked);
        host.set("lastMatch", crate::regexp_methods::install(ctx)?)?;
    }
    Ok(host)
}
