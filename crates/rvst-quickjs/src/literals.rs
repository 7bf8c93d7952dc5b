//! The function that compiled modules call to make an object literal, which `rvst-bytecode` describes.
//!
//! It keeps a model for the lists of keys that recur, and gives each new object the model's shape.
#![allow(unsafe_code, reason = "QuickJS has no API for making an object of a known shape")]

use std::ffi::c_int;

use rquickjs::qjs::{self, JSContext, JSValue};
use rquickjs::{Array, Ctx, Result, Value};
use rvst_compiler::OBJECT_MAKER;
use rvst_compiler::internals::{self, Object, as_index, index_value};

/// The places in the table, of which a list of keys has one by its hash. Each holds the hash of the
/// last list that was met there, or from its second time on a model and then its keys.
const PLACES: usize = 512;

/// A property's value and its key.
type Field = [JSValue; 2];

pub(crate) fn install(ctx: &Ctx<'_>) -> Result<()> {
    let (table, empty) = (Array::new(ctx.clone())?, rquickjs::Object::new(ctx.clone())?);
    (0..PLACES).try_for_each(|at| table.set(at, 0))?;
    // The empty object holds the shape that each new one starts with.
    let mut kept = [table.as_value().as_raw(), empty.as_value().as_raw()];
    let (raw, has_models) = (ctx.as_raw().as_ptr(), internals::are_known().into());
    // SAFETY: the function takes references of its own to what it keeps.
    let maker = unsafe {
        let made = qjs::JS_NewCFunctionData(raw, Some(make), 0, has_models, 2, kept.as_mut_ptr());
        Value::from_raw(ctx.clone(), made)
    };
    // As a `const` it cannot be changed, and is no property of the global object.
    ctx.globals().set("maker", maker)?;
    ctx.eval(format!("const {OBJECT_MAKER} = maker; delete globalThis.maker"))
}

unsafe extern "C" fn make(
    ctx: *mut JSContext,
    _this: JSValue,
    count: c_int,
    arguments: *mut JSValue,
    has_models: c_int,
    kept: *mut JSValue,
) -> JSValue {
    // SAFETY: the caller holds that many arguments, and only this function has the table.
    unsafe {
        let fields = match count {
            2.. => std::slice::from_raw_parts(arguments.cast::<Field>(), count as usize / 2),
            _ => &[],
        };
        let model = (has_models != 0).then(|| model_for(ctx, fields, *kept)).flatten();
        let Some(model) = model else { return define(ctx, fields.iter().copied()) };
        let made = qjs::JS_NewObject(ctx);
        let Some(object) = Object::of(made) else { return made };
        let slots = Object::take_shape(ctx, object, &*model);
        if slots.is_null() {
            qjs::JS_FreeValue(ctx, made);
            return qjs::JS_EXCEPTION;
        }
        for (at, &[value, _]) in fields.iter().enumerate() {
            slots.add(at).write(qjs::JS_DupValue(ctx, value));
        }
        made
    }
}

/// An object with just these keys, whose values are all `undefined`. It runs no script.
unsafe fn model_for(ctx: *mut JSContext, fields: &[Field], table: JSValue) -> Option<*mut Object> {
    // SAFETY: keys are told apart by their addresses, which the table keeps from being used again.
    unsafe {
        let address = |key: JSValue| qjs::JS_VALUE_GET_PTR(key).addr();
        let mix = |hash: u64, it: &Field| {
            (hash ^ address(it[1]) as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15)
        };
        let hash = (fields.iter().fold(0, mix) >> 34) as usize;
        let place = &raw mut Object::elements(table)?[hash % PLACES];
        if let Some([model, keys @ ..]) = Object::elements(*place)
            && keys.iter().map(|&it| address(it)).eq(fields.iter().map(|it| address(it[1])))
        {
            return Object::of(*model);
        }
        // What is made only once is not worth a model.
        let recurs = as_index(*place) == Some(hash);
        let entry = recurs.then(|| new_entry(ctx, fields)).flatten();
        qjs::JS_FreeValue(ctx, place.replace(entry.unwrap_or(index_value(hash))));
        None
    }
}

unsafe fn new_entry(ctx: *mut JSContext, fields: &[Field]) -> Option<JSValue> {
    // SAFETY: each reference that is taken is given to the entry, or back.
    unsafe {
        // Only the compiler's keys are sure to be names, which converting runs no script.
        let is_name = |it: &Field| qjs::JS_IsString(it[1]) || qjs::JS_IsSymbol(it[1]);
        fields.iter().all(is_name).then_some(())?;
        let model = define(ctx, fields.iter().map(|it| [qjs::JS_UNDEFINED, it[1]]));
        let fits = |it: &Object| it.can_be_model() && (*it.shape).count as usize == fields.len();
        if !Object::of(model).is_some_and(|it| fits(&*it)) {
            qjs::JS_FreeValue(ctx, model);
            return None;
        }
        let keys = fields.iter().map(|it| qjs::JS_DupValue(ctx, it[1]));
        let entry: Vec<_> = [model].into_iter().chain(keys).collect();
        let entry = qjs::JS_NewArrayFrom(ctx, entry.len() as _, entry.as_ptr());
        Object::of(entry).map(|_| entry)
    }
}

/// Makes the object a property at a time, or returns an exception.
unsafe fn define(ctx: *mut JSContext, fields: impl Iterator<Item = Field>) -> JSValue {
    const FLAGS: c_int = (qjs::JS_PROP_C_W_E | qjs::JS_PROP_THROW) as c_int;
    // SAFETY: each reference that is taken is given to the object, or back.
    unsafe {
        let made = qjs::JS_NewObject(ctx);
        for [value, key] in fields.filter(|_| !qjs::JS_IsException(made)) {
            let name = qjs::JS_ValueToAtom(ctx, key);
            let has_failed = name == 0
                || qjs::JS_DefinePropertyValue(
                    ctx,
                    made,
                    name,
                    qjs::JS_DupValue(ctx, value),
                    FLAGS,
                ) < 0;
            qjs::JS_FreeAtom(ctx, name);
            if has_failed {
                qjs::JS_FreeValue(ctx, made);
                return qjs::JS_EXCEPTION;
            }
        }
        made
    }
}

#[cfg(test)]
mod tests {
    use rquickjs::{Context, Runtime};

    #[test]
    fn objects_from_one_model_are_ordinary_and_apart() {
        let source = "const key = 'same', make = (a) => ({ a, b: [a], c: key, d: null, ...a, e: 1 });
            const all = [0, 1, 2, 3, 4, 5].map(make), other = (a) => ({ a, b: 0, d: 1, c: 2 });
            all[2].f = 1; delete all[3].b; Object.freeze(all[4]); all[5].a = 9;
            const { c, ...rest } = Object.getOwnPropertyDescriptors(make(6));
            export default JSON.stringify([all, make(7), [1, 2, 3].map(other), c, Object.keys(rest), 'maker' in globalThis])";
        let run = |is_compiled| -> String {
            Context::full(&Runtime::new().unwrap()).unwrap().with(|ctx| {
                super::install(&ctx).unwrap();
                let module = match is_compiled {
                    true => {
                        let code = rvst_compiler::compile("test.js", source, false).unwrap().code;
                        rvst_compiler::stored::load(&ctx, &code)
                    }
                    false => rquickjs::Module::declare(ctx.clone(), "test.js", source),
                };
                module.unwrap().eval().unwrap().0.get("default").unwrap()
            })
        };
        assert_eq!(run(true), run(false));
    }
}
