//! Writes stacks, and describes their frames to an app's own hook, as V8 does.
//! <https://v8.dev/docs/stack-trace-api>

use rquickjs::convert::Coerced;
use rquickjs::function::This;
use rquickjs::object::Property;
use rquickjs::{Array, Ctx, FromJs, Function, IntoJs, Object, Result, Value};

fn ask<'js, T: FromJs<'js>>(site: &Object<'js>, method: &str) -> Result<T> {
    site.get::<_, Function<'js>>(method)?.call((This(site.clone()),))
}

/// Takes away the constructors of the error's own classes, so that it begins where `new` is.
pub(super) fn trim<'js>(error: &Object<'js>, sites: Array<'js>) -> Result<Vec<Object<'js>>> {
    let builds_it = |site: &Object<'js>| {
        let class = ask::<Object<'js>>(site, "getFunction").ok();
        let prototype = class.and_then(|class| class.get::<_, Object<'js>>("prototype").ok());
        let mut chain = std::iter::successors(error.get_prototype(), Object::get_prototype);
        ask(site, "isConstructor").unwrap_or(false) && chain.any(|it| Some(it) == prototype)
    };
    let mut sites = sites.iter().collect::<Result<Vec<Object<'js>>>>()?;
    if error.is_error() {
        sites.drain(..sites.iter().take_while(|site| builds_it(site)).count());
    }
    Ok(sites)
}

pub(super) fn write<'js>(error: &Object<'js>, sites: &[Object<'js>]) -> Result<Value<'js>> {
    let ctx = error.ctx();
    // A getter may throw, as the constructor that it belongs to has yet to run.
    let field = |key| {
        let text = error.get::<_, Option<Coerced<rquickjs::String<'js>>>>(key);
        text.inspect_err(|_| drop(ctx.catch())).ok().flatten().map(|it| it.0)
    };
    let text = |it| crate::host::well_formed(it).unwrap_or_default();
    let name = field("name").map_or_else(|| "Error".to_owned(), text);
    let message = field("message").map(text).unwrap_or_default();
    let colon = if name.is_empty() || message.is_empty() { "" } else { ": " };
    let mut stack = format!("{name}{colon}{message}");
    for site in sites {
        stack = stack + "\n    at " + &describe(site)?;
    }
    stack.into_js(ctx)
}

fn describe(site: &Object<'_>) -> Result<String> {
    let name = ask::<Option<String>>(site, "getFunctionName").ok().flatten();
    let name = name.filter(|name| name != "<eval>");
    let file = ask::<Option<String>>(site, "getFileName")?;
    let mut place = file.unwrap_or_else(|| "<anonymous>".to_owned());
    if let Some(line) = ask::<Option<i32>>(site, "getLineNumber")? {
        place = format!("{place}:{line}:{}", ask::<i32>(site, "getColumnNumber")?);
    }
    Ok(match (ask(site, "isConstructor")?, name) {
        (true, name) => format!("new {} ({place})", name.as_deref().unwrap_or("<anonymous>")),
        (false, Some(name)) => format!("{name} ({place})"),
        (false, None) => place,
    })
}

/// Gives call sites the rest of V8's methods. QuickJS keeps no receiver, so each is as a plain call.
pub(super) fn complete<'js>(ctx: &Ctx<'js>, site: &Object<'js>) -> Result<()> {
    let Some(prototype) = site.get_prototype() else { return Ok(()) };
    if prototype.contains_key("isToplevel")? {
        return Ok(());
    }
    let define =
        |name, method| prototype.prop(name, Property::from(method).writable().configurable());
    for name in ["isAsync", "isEval", "isPromiseAll"] {
        define(name, Function::new(ctx.clone(), || false)?)?;
    }
    for name in ["getMethodName", "getPromiseIndex", "getTypeName"] {
        define(name, Function::new(ctx.clone(), || rquickjs::Null)?)?;
    }
    for name in ["getEvalOrigin", "getThis"] {
        define(name, Function::new(ctx.clone(), || ())?)?;
    }
    define("getScriptNameOrSourceURL", prototype.get("getFileName")?)?;
    define("toString", Function::new(ctx.clone(), |site: This<Object<'js>>| describe(&site))?)?;
    define("isToplevel", Function::new(ctx.clone(), || true)?)
}
