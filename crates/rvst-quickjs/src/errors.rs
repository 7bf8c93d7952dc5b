//! Lets script catch the errors of QuickJS's limits, such as "string too long" and "out of memory".
//!
//! QuickJS marks each `InternalError` as one that no `catch` stops. The only code that it runs
//! between that and looking for a handler is `Error.prepareStackTrace`, so the mark is taken off
//! there. That makes every stack ours to write.
#![allow(unsafe_code, reason = "the mark and the stack's limit are reached through the C API")]

use rquickjs::function::This;
use rquickjs::object::Property;
use rquickjs::{Array, Ctx, FromJs, Function, IntoJs, Object, Result, Value, qjs};

use crate::event_loop::SCRIPT_STACK_BYTES;

const HOOK: &str = "prepareStackTrace";
/// The stack of an overflow is written when there is no room left.
const SPARE_STACK_BYTES: usize = 256 << 10;

pub(crate) fn install(ctx: &Ctx<'_>) -> Result<()> {
    let internal: Object<'_> = ctx.globals().get("InternalError")?;
    ctx.globals().prop(internal_key(ctx)?, Property::from(internal))?;
    let class: Object<'_> = ctx.globals().get("Error")?;
    class.set(HOOK, Function::new(ctx.clone(), prepare)?)?;
    // An app's own hook goes into a plain property, where ours finds it.
    class.prop(HOOK, Property::from(rquickjs::Undefined).writable().configurable())
}

/// Where the class is kept, since the bridge takes its name off the global object.
fn internal_key<'js>(ctx: &Ctx<'js>) -> Result<rquickjs::Symbol<'js>> {
    rquickjs::Symbol::new_global(ctx.clone(), "InternalError")
}

fn prepare<'js>(
    ctx: Ctx<'js>,
    class: This<Object<'js>>,
    error: Value<'js>,
    sites: Array<'js>,
) -> Result<Value<'js>> {
    // SAFETY: the context is alive, and its thread has far more stack than script may use.
    let allow = |bytes: usize| unsafe {
        qjs::JS_SetMaxStackSize(qjs::JS_GetRuntime(ctx.as_raw().as_ptr()), bytes as _);
    };
    allow(SCRIPT_STACK_BYTES + SPARE_STACK_BYTES);
    let stack = match release(&ctx, &error) {
        Ok(true) => class.get::<_, Value<'js>>(HOOK).and_then(|hook| match hook.as_function() {
            Some(hook) => hook.call((This(class.0), error, sites)),
            None => {
                sites.iter().map(|site| frame(&site?)).collect::<Result<String>>()?.into_js(&ctx)
            }
        }),
        // With no stack yet, the interpreter asks again when the error reaches it.
        outcome => outcome.map(|_| Value::new_undefined(ctx.clone())),
    };
    allow(SCRIPT_STACK_BYTES);
    stack
}

/// Takes the mark off an error. False if it has yet to get one, as when native code throws it.
fn release<'js>(ctx: &Ctx<'js>, error: &Value<'js>) -> Result<bool> {
    let Some(object) = error.as_object().filter(|_| error.is_error()) else { return Ok(true) };
    let internal = ctx.globals().get::<_, Object<'js>>(internal_key(ctx)?);
    if object.get_prototype() != internal.and_then(|class| class.get("prototype")).ok() {
        return Ok(true);
    }
    // SAFETY: the value and the context are alive.
    let is_marked = unsafe { qjs::JS_IsUncatchableError(error.as_raw()) };
    // An interrupt is the host's own way to stop script.
    if is_marked && object.get::<_, String>("message")? != "interrupted" {
        // SAFETY: as above.
        unsafe { qjs::JS_ClearUncatchableError(ctx.as_raw().as_ptr(), error.as_raw()) };
    }
    Ok(is_marked)
}

fn ask<'js, T: FromJs<'js>>(site: &Object<'js>, method: &str) -> Result<T> {
    site.get::<_, Function<'js>>(method)?.call((This(site.clone()),))
}

/// One line of a stack, as QuickJS writes it.
fn frame(site: &Object<'_>) -> Result<String> {
    let name = ask::<Option<String>>(site, "getFunctionName").ok().flatten();
    let name = name.as_deref().unwrap_or("<anonymous>");
    let Some(mut place) = ask::<Option<String>>(site, "getFileName")? else {
        return Ok(format!("    at {name} (native)\n"));
    };
    if let line @ 0.. = ask::<i32>(site, "getLineNumber")? {
        place = format!("{place}:{line}:{}", ask::<i32>(site, "getColumnNumber")?);
    }
    // The place of a syntax error is in no function.
    Ok(match ask::<Value<'_>>(site, "getFunction")?.is_null() {
        true => format!("    at {place}\n"),
        false => format!("    at {name} ({place})\n"),
    })
}
