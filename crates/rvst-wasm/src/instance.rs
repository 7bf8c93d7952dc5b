//! Links a module to its imports, and starts it.

use std::rc::Rc;

use rquickjs::{Error, Exception, IntoJs, Result, Value};
use wasmi::errors::{ErrorKind, InstantiationError};
use wasmi::{Engine, Extern, ExternType, Instance};
use wasmparser::ExternalKind;

use crate::exceptions::Unwinding;
use crate::module::{Compiled, GROWTH, Module};
use crate::rewrite::{HIDDEN, Import, START};
use crate::store::Store;
use crate::{calls, functions};

/// The order in which wasmi takes imports.
const KINDS: [ExternalKind; 4] =
    [ExternalKind::Func, ExternalKind::Table, ExternalKind::Memory, ExternalKind::Global];
/// About what an instance takes for each of its imports and exports.
const LINK_BYTES: usize = 256;

/// The module's code, as this store's engine can run it.
fn code_for(store: &Store<'_>, module: &Compiled, is_lowered: bool) -> Result<wasmi::Module> {
    let engine = store.with(|context| context.engine().clone());
    if Engine::same(&engine, module.code.engine()) && is_lowered == module.is_lowered {
        return Ok(module.code.clone());
    }
    let data = store.data();
    if let Some((_, code)) =
        data.guests.borrow().iter().find(|it| Rc::ptr_eq(&it.0, &module.source))
    {
        return Ok(code.clone());
    }
    let code = module.source.compile(&engine, is_lowered).map_err(|error| refuse(store, &error))?;
    store.with(|mut context| context.data_mut().charge.add(module.source.bytes.len() * GROWTH));
    data.guests.borrow_mut().push((module.source.clone(), code.clone()));
    Ok(code)
}

/// The globals that the module imports if it runs lowered in this store.
fn unwinding_for(store: &Store<'_>, module: &Compiled) -> Result<Option<Unwinding>> {
    let data = store.data();
    if module.is_lowered && data.has_plain_code.get() {
        let message = "A module that handles exceptions cannot share a memory, a table or a global \
            with an earlier one that does not.";
        return Err(store.throw("linkError", message));
    }
    if module.is_lowered && data.unwinding.get().is_none() {
        data.unwinding.set(Some(Unwinding::new(store)));
    }
    let has_code = module.source.outline.has_code;
    data.has_plain_code.update(|has| has || has_code && data.unwinding.get().is_none());
    Ok(data.unwinding.get().filter(|_| module.is_lowered || has_code))
}

fn refuse(store: &Store<'_>, error: &wasmi::Error) -> Error {
    use InstantiationError::*;
    let (name, what) = match error.kind() {
        ErrorKind::Instantiation(FuncTypeMismatch { name, .. }) => (name, "function's signature"),
        ErrorKind::Instantiation(TableTypeMismatch { name, .. }) => (name, "table's type or size"),
        ErrorKind::Instantiation(MemoryTypeMismatch { name, .. }) => (name, "memory's size"),
        ErrorKind::Instantiation(GlobalTypeMismatch { name, .. }) => (name, "global's type"),
        ErrorKind::Instantiation(FailedToInstantiateMemory(_) | FailedToInstantiateTable(_)) => {
            let message = "The instance's memory or table cannot be allocated.";
            return Exception::throw_range(store.ctx(), message);
        }
        _ => {
            store.data().sweeper.has_unknown_holders.set(true);
            return calls::trap(store, error);
        }
    };
    let (module, name) = (name.module(), name.name());
    store.throw("linkError", &format!("Import \"{module}\" \"{name}\": the {what} does not match."))
}

/// Each import and export is a function, the id of an object or the index of a tag, in the module's
/// order. After the imports come the functions that stand for its tags.
pub(crate) fn instantiate<'js>(
    store: Store<'js>,
    module: Module<'js>,
    given: Vec<Value<'js>>,
) -> Result<Vec<Value<'js>>> {
    let module = module.borrow();
    let outline = &module.source.outline;
    let unwinding = unwinding_for(&store, &module)?;
    let code = code_for(&store, &module, unwinding.is_some())?;
    let kinds =
        outline.imports.iter().map(Import::kind).chain(std::iter::repeat(ExternalKind::Func));
    let of_kind = |kind| kinds.clone().zip(&given).filter(move |(each, _)| *each == kind);
    let link = |((_, value), wanted): ((_, &Value<'js>), wasmi::ImportType<'_>)| {
        let ExternType::Func(ty) = wanted.ty() else { return store.object(value.get()?) };
        Ok(Extern::Func(match functions::address_of(&store, value, true) {
            Some(func) => func,
            None => functions::import(&store, value.get()?, ty.clone()).0,
        }))
    };
    let imports = KINDS.into_iter().flat_map(of_kind).zip(code.imports()).map(link);
    let mut imports = imports.collect::<Result<Vec<_>>>()?;
    imports
        .extend(unwinding.iter().flat_map(|it| [it.is_unwinding, it.thrown]).map(Extern::Global));

    let instance = store.with(|mut context| {
        context.data_mut().charge.add((imports.len() + outline.exports.len()) * LINK_BYTES);
        Instance::new(context, &code, &imports)
    });
    let instance = instance.map_err(|error| refuse(&store, &error))?;
    let find = |name: &str| store.with(|context| instance.get_export(&context, name));
    for hidden in code.exports().filter(|each| each.name().starts_with(HIDDEN)) {
        if let Some(holder @ (Extern::Table(_) | Extern::Global(_))) = find(hidden.name()) {
            store.id_of(holder);
        }
    }
    let exports = outline.exports.iter().map(|export| match find(&export.name) {
        Some(Extern::Func(func)) => functions::export(&store, func, Some(export.index)),
        Some(object) => store.id_of(object).into_js(store.ctx()),
        None => export.index.into_js(store.ctx()),
    });
    let exports = exports.collect::<Result<_>>()?;
    if let Some(Extern::Func(start)) = find(START) {
        store.enter(|| calls::run(&store, start, &[], &mut []))?;
    }
    Ok(exports)
}
