//! Makes errors read as V8's do, and lets script catch those of QuickJS's limits, such as "string
//! too long" and "out of memory". Nothing here runs until an error is made.
//!
//! QuickJS marks each `InternalError` as one that no `catch` stops. The only code that it runs
//! between that and looking for a handler is `Error.prepareStackTrace`, so the mark is taken off
//! there. That makes every stack ours to write.
#![allow(unsafe_code, reason = "the mark and the stack's limit are reached through the C API")]

mod frame;
mod instructions;
mod messages;
mod operands;
mod stack;

use rquickjs::function::This;
use rquickjs::object::Property;
use rquickjs::{Array, Ctx, Function, Object, Result, Value, qjs};
use rvst_compiler::SCRIPT_STACK_BYTES;

use self::frame::Frame;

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
        Ok(true) => describe(&ctx, class, error, sites),
        // With no stack yet, the interpreter asks again when the error reaches it.
        outcome => outcome.map(|_| Value::new_undefined(ctx.clone())),
    };
    allow(SCRIPT_STACK_BYTES);
    stack
}

fn describe<'js>(
    ctx: &Ctx<'js>,
    class: This<Object<'js>>,
    error: Value<'js>,
    sites: Array<'js>,
) -> Result<Value<'js>> {
    // The interpreter also asks when what was thrown is no object.
    let Some(error) = error.into_object() else { return Ok(Value::new_undefined(ctx.clone())) };
    let frame = Frame::current(ctx, SCRIPT_STACK_BYTES + SPARE_STACK_BYTES);
    if let Some(frame) = frame.filter(|_| error.is_error())
        && let Some(message) = messages::reword(&error, &frame)
    {
        error.set("message", message)?;
    }
    let sites = stack::trim(&error, sites)?;
    let Some(hook) = class.get::<_, Value<'js>>(HOOK)?.into_function() else {
        return stack::write(&error, &sites);
    };
    sites.first().map(|site| stack::complete(ctx, site)).transpose()?;
    hook.call((class, error, sites))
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
