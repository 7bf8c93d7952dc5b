//! WebAssembly for the embedded script host, on the wasmi interpreter.
//!
//! These are the functions of `WasmEngine` in the bridge, which builds the
//! [JavaScript interface](https://webassembly.github.io/spec/js-api/) on them.

mod budget;
mod buffers;
mod calls;
mod exceptions;
mod externrefs;
mod functions;
mod instance;
mod lowering;
mod module;
mod objects;
mod references;
mod rewrite;
mod store;
mod values;

use std::cell::Cell;
use std::rc::Rc;

use rquickjs::function::Opt;
use rquickjs::{Ctx, Function, Object, Result};

use crate::budget::Budget;
use crate::store::Store;

/// What WebAssembly needs of the realm that it runs in.
struct Realm {
    budget: Rc<Budget>,
    is_terminated: Box<dyn Fn() -> bool>,
}

/// Makes the engine's functions. What they allocate is counted in `heap_size`, and running code
/// stops soon after `is_terminated` says so.
pub fn create<'js>(
    ctx: &Ctx<'js>,
    heap_size: Rc<Cell<usize>>,
    is_terminated: impl Fn() -> bool + 'static,
) -> Result<Object<'js>> {
    let budget = Budget::new(heap_size);
    let realm = Rc::new(Realm { budget: budget.clone(), is_terminated: Box::new(is_terminated) });
    let engine = Object::new(ctx.clone())?;
    macro_rules! methods {
        ($($name:literal: $body:expr,)+) => {
            $(engine.set($name, Function::new(ctx.clone(), $body)?)?;)+
        };
    }
    methods! {
        "validate": module::validate,
        "compile": move |ctx: Ctx<'js>, bytes| module::compile(&ctx, &budget, bytes),
        "bytesOf": module::bytes_of,
        "standsAlone": module::stands_alone,
        "tagsOf": module::tags_of,
        "importsOf": module::imports_of,
        "exportsOf": module::exports_of,
        "customSections": module::custom_sections,
        "createStore": move |hooks: Object<'js>, module: Opt<module::Module<'js>>| {
            Store::new(realm.clone(), hooks, module.0)
        },
        "storeOf": functions::store_of,
        "instantiate": instance::instantiate,
        "createMemory": objects::create_memory,
        "createTable": objects::create_table,
        "createGlobal": objects::create_global,
        "describe": objects::describe,
        "size": objects::size,
        "grow": objects::grow,
        "read": objects::read,
        "write": objects::write,
        "buffer": buffers::buffer,
    }
    Ok(engine)
}

/// Makes a type one that script can hold, and that has no class of its own there.
macro_rules! opaque_class {
    ($type:ident $(<$life:lifetime>)? $(, $($item:item)+)?) => {
        #[allow(unsafe_code, reason = "rquickjs's macros would be another crate to compile")]
        // SAFETY: `'js` is the only lifetime that the type has, if it has any.
        unsafe impl<'js> rquickjs::JsLifetime<'js> for $type$(<$life>)? {
            type Changed<'to> = opaque_class!(@changed $type 'to $($life)?);
        }

        impl<'js> rquickjs::class::JsClass<'js> for $type$(<$life>)? {
            const NAME: &'static str = stringify!($type);
            type Mutable = rquickjs::class::Readable;

            fn constructor(
                _: &rquickjs::Ctx<'js>,
            ) -> rquickjs::Result<Option<rquickjs::function::Constructor<'js>>> {
                Ok(None)
            }

            $($($item)+)?
        }
    };
    (@changed $type:ident $to:lifetime) => { $type };
    (@changed $type:ident $to:lifetime $life:lifetime) => { $type<$to> };
}

use opaque_class;
