//! Has `indexOf` and `includes` find an object by its address alone.
//!
//! QuickJS makes a general comparison for each element. Svelte looks up every effect that it
//! destroys among the readers of a signal, which for a long list was a third of clearing it.
#![allow(unsafe_code, reason = "QuickJS has no API for an array's elements")]

use std::cell::Cell;
use std::ffi::c_int;
use std::sync::OnceLock;

use rquickjs::qjs::{self, JSContext, JSValue};
use rquickjs::{Ctx, Result, Value};

use rvst_compiler::internals::{self, Native, Object, index_value};

static INDEX_OF: OnceLock<Native> = OnceLock::new();
static INCLUDES: OnceLock<Native> = OnceLock::new();

pub(crate) fn install(ctx: &Ctx<'_>) -> Result<()> {
    if !internals::are_known() {
        return Ok(());
    }
    let array: rquickjs::Object<'_> = ctx.globals().get("Array")?;
    let prototype: rquickjs::Object<'_> = array.get("prototype")?;
    for (name, code, original) in
        [("indexOf", index_of as Native, &INDEX_OF), ("includes", includes, &INCLUDES)]
    {
        let function: Value<'_> = prototype.get(name)?;
        // SAFETY: the context is new, so these are the built-ins.
        if let Some(old) = unsafe { Object::replace_code(function.as_raw(), code) } {
            original.get_or_init(|| old);
        }
    }
    Ok(())
}

thread_local! {
    /// Where `includes` last found something.
    static LAST_FOUND: Cell<usize> = const { Cell::new(0) };
}

/// The one argument if it is an object, and the elements if there is no hole among them.
unsafe fn operands<'a>(
    array: JSValue,
    count: c_int,
    arguments: *mut JSValue,
) -> Option<(*mut Object, &'a [JSValue])> {
    (count == 1).then_some(())?;
    // SAFETY: the caller holds the array and the argument, and runs no script meanwhile.
    unsafe { Some((Object::of(*arguments)?, Object::elements(array)?)) }
}

fn position(wanted: *mut Object, elements: &[JSValue]) -> Option<usize> {
    const BLOCK: usize = 8;
    // SAFETY: any value has this word, which is only compared.
    let may_be = |it: &JSValue| unsafe { qjs::JS_VALUE_GET_PTR(*it) } == wanted.cast();
    // One branch for each block is several times quicker than one for each element.
    let is_clear =
        |block: &&[JSValue; BLOCK]| !block.iter().fold(false, |any, it| any | may_be(it));
    let start = elements.as_chunks().0.iter().take_while(is_clear).count() * BLOCK;
    Some(start + elements[start..].iter().position(|&it| Object::of(it) == Some(wanted))?)
}

/// Looks first where the last search ended, since a loop often asks for one list's items in another
/// of the same order.
fn contains(wanted: *mut Object, elements: &[JSValue]) -> bool {
    let (before, after) = elements.split_at(LAST_FOUND.get().min(elements.len()));
    let (near, far) = after.split_at(after.len().min(4));
    let found = (position(wanted, near).map(|at| before.len() + at))
        .or_else(|| position(wanted, before))
        .or_else(|| Some(before.len() + near.len() + position(wanted, far)?));
    found.inspect(|&at| LAST_FOUND.set(at)).is_some()
}

unsafe extern "C" fn index_of(
    ctx: *mut JSContext,
    this: JSValue,
    count: c_int,
    arguments: *mut JSValue,
) -> JSValue {
    // SAFETY: these are the arguments that QuickJS gives the original.
    unsafe {
        match operands(this, count, arguments) {
            Some((wanted, elements)) => {
                position(wanted, elements).map_or(qjs::JS_MKVAL(qjs::JS_TAG_INT, -1), index_value)
            }
            None => INDEX_OF.wait()(ctx, this, count, arguments),
        }
    }
}

unsafe extern "C" fn includes(
    ctx: *mut JSContext,
    this: JSValue,
    count: c_int,
    arguments: *mut JSValue,
) -> JSValue {
    // SAFETY: these are the arguments that QuickJS gives the original.
    unsafe {
        match operands(this, count, arguments) {
            Some((wanted, elements)) => {
                qjs::JS_MKVAL(qjs::JS_TAG_BOOL, contains(wanted, elements).into())
            }
            None => INCLUDES.wait()(ctx, this, count, arguments),
        }
    }
}

#[cfg(test)]
mod tests {
    use rquickjs::{Context, Runtime};

    #[test]
    fn every_search_has_the_same_answer() {
        let script = r"
            const [a, b] = [{}, () => {}], long = Array.from({ length: 41 }, () => ({}));
            const grown = [a]; grown.length = 3;
            const inheriting = Object.setPrototypeOf([1, , 3], Object.create(Array.prototype, { 1: { value: b } }));
            const arrays = [[], [a], [1, 'a', b, a, b], [, a], grown, inheriting, long, [...long, a],
              { length: 1, 0: a }, new Proxy([b], {}), 'a'];
            JSON.stringify(arrays.map((array) => [[], [a], [b], [b, 3], [1], [undefined], ...long.map((it) => [it])]
              .map((given) => ['indexOf', 'includes'].map((name) => [][name].call(array, ...given)))))";
        let run = |is_installed| -> String {
            Context::full(&Runtime::new().unwrap()).unwrap().with(|ctx| {
                if is_installed {
                    super::install(&ctx).unwrap();
                }
                ctx.eval(script).unwrap()
            })
        };
        assert_eq!(run(true), run(false));
    }
}
