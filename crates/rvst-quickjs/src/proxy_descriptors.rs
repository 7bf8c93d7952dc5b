//! Lets script see the accessors that a proxy's `getOwnPropertyDescriptor` trap describes.
//!
//! `js_proxy_get_own_property` in quickjs-ng marks one with `JS_PROP_HAS_GET` or `JS_PROP_HAS_SET`,
//! and the built-ins look for `JS_PROP_GETSET`, so they report an undefined value. Svelte finds the
//! setter of a `bind:` in that way wherever props are spread. rquickjs compiles the C itself and
//! takes no patch, but `JS_GetOwnProperty` gives the whole descriptor, so the built-ins are replaced.
#![allow(unsafe_code, reason = "rquickjs has no safe way to read a descriptor")]

use std::ffi::{CStr, c_int};
use std::mem::MaybeUninit;

use rquickjs::object::{Filter, Property};
use rquickjs::{Ctx, Error, Object, Result, Value, qjs};

/// Which built-in is called: QuickJS hands this number back with each call.
const ONE_PROPERTY: c_int = 0;
const ALL_PROPERTIES: c_int = 1;

pub(crate) fn install(ctx: &Ctx<'_>) -> Result<()> {
    replace(ctx, "Object", c"getOwnPropertyDescriptor", ONE_PROPERTY)?;
    replace(ctx, "Reflect", c"getOwnPropertyDescriptor", ONE_PROPERTY)?;
    replace(ctx, "Object", c"getOwnPropertyDescriptors", ALL_PROPERTIES)
}

fn replace(ctx: &Ctx<'_>, owner: &str, name: &CStr, which: c_int) -> Result<()> {
    let (owner, key): (Object<'_>, _) = (ctx.globals().get(owner)?, name.to_str()?);
    let built_in: Value<'_> = owner.get(key)?;
    let (raw, length) = (ctx.as_raw().as_ptr(), if which == ONE_PROPERTY { 2 } else { 1 });
    // SAFETY: QuickJS copies the name and the one datum, and the new function is ours to own.
    let function = unsafe {
        let data = &mut built_in.as_raw();
        let made =
            qjs::JS_NewCFunctionData2(raw, Some(call), name.as_ptr(), length, which, 1, data);
        Value::from_raw(ctx.clone(), made)
    };
    owner.set(key, function)
}

unsafe extern "C" fn call(
    raw: *mut qjs::JSContext,
    this: qjs::JSValue,
    count: c_int,
    arguments: *mut qjs::JSValue,
    which: c_int,
    built_in: *mut qjs::JSValue,
) -> qjs::JSValue {
    // SAFETY: QuickJS pads the arguments to the function's length, and lends them for this call.
    unsafe {
        if !qjs::JS_IsProxy(*arguments) {
            return qjs::JS_Call(raw, *built_in, this, count, arguments);
        }
        let ctx = Ctx::from_raw(std::ptr::NonNull::new_unchecked(raw));
        let argument = |at| Value::from_raw(ctx.clone(), qjs::JS_DupValue(raw, *arguments.add(at)));
        let described = match which {
            ONE_PROPERTY => describe(&argument(0), &argument(1)),
            _ => describe_all(&argument(0)),
        };
        match described {
            Ok(value) => qjs::JS_DupValue(raw, value.as_raw()),
            Err(_) => qjs::JS_EXCEPTION,
        }
    }
}

/// <https://tc39.es/ecma262/#sec-frompropertydescriptor>
fn describe<'js>(proxy: &Value<'js>, key: &Value<'js>) -> Result<Value<'js>> {
    let (ctx, raw) = (proxy.ctx(), proxy.ctx().as_raw().as_ptr());
    // SAFETY: a result above zero has filled the descriptor, whose three values are ours to own.
    let (flags, [value, getter, setter]) = unsafe {
        let atom = qjs::JS_ValueToAtom(raw, key.as_raw());
        if atom == 0 {
            return Err(Error::Exception);
        }
        let mut found = MaybeUninit::uninit();
        let status = qjs::JS_GetOwnProperty(raw, found.as_mut_ptr(), proxy.as_raw(), atom);
        qjs::JS_FreeAtom(raw, atom);
        let found = match status {
            ..0 => return Err(Error::Exception),
            0 => return Ok(Value::new_undefined(ctx.clone())),
            1.. => found.assume_init(),
        };
        let values = [found.value, found.getter, found.setter];
        (found.flags as u32, values.map(|each| Value::from_raw(ctx.clone(), each)))
    };
    let has = |flag: u32| Value::new_bool(ctx.clone(), flags & flag != 0);
    let own = match flags & (qjs::JS_PROP_GETSET | qjs::JS_PROP_HAS_GET | qjs::JS_PROP_HAS_SET) {
        0 => [("value", value), ("writable", has(qjs::JS_PROP_WRITABLE))],
        _ => [("get", getter), ("set", setter)],
    };
    let shared = [
        ("enumerable", has(qjs::JS_PROP_ENUMERABLE)),
        ("configurable", has(qjs::JS_PROP_CONFIGURABLE)),
    ];
    let descriptor = Object::new(ctx.clone())?;
    own.into_iter()
        .chain(shared)
        .try_for_each(|(name, value)| descriptor.prop(name, data(value)))?;
    Ok(descriptor.into_value())
}

fn describe_all<'js>(proxy: &Value<'js>) -> Result<Value<'js>> {
    let all = Object::new(proxy.ctx().clone())?;
    for key in Object::from_value(proxy.clone())?.own_keys(Filter::new().string().symbol()) {
        let key: Value<'js> = key?;
        let descriptor = describe(proxy, &key)?;
        if !descriptor.is_undefined() {
            all.prop(key, data(descriptor))?;
        }
    }
    Ok(all.into_value())
}

fn data(value: Value<'_>) -> Property<Value<'_>> {
    Property::from(value).writable().enumerable().configurable()
}
