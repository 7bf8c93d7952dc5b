//! Memories, tables and globals.

use rquickjs::{Error, Exception, Object, Result, Value};
use wasmi::{Extern, Global, Memory, MemoryType, Mutability, Ref, RefType};
use wasmi::{Table, TableType, Val, ValType};

use crate::store::Store;
use crate::values::{from_js, name_of, to_js, type_named};

fn out_of_range(store: &Store<'_>, message: &str) -> Error {
    Exception::throw_range(store.ctx(), message)
}

fn to_reference<'js>(store: &Store<'js>, value: Value<'js>, ty: ValType) -> Result<Ref> {
    match from_js(store, value, ty)? {
        Val::FuncRef(func) => Ok(Ref::Func(func)),
        Val::ExternRef(reference) => Ok(Ref::Extern(reference)),
        _ => Err(Error::Unknown),
    }
}

fn element_of(store: &Store<'_>, table: Table) -> ValType {
    match store.with(|context| table.ty(&context).element()) {
        RefType::Func => ValType::FuncRef,
        RefType::Extern => ValType::ExternRef,
    }
}

pub(crate) fn create_memory(store: Store<'_>, initial: u32, maximum: Option<u32>) -> Result<usize> {
    let mut ty = MemoryType::builder();
    ty.min(initial.into()).max(maximum.map(u64::from));
    let memory = store.with(|context| Memory::new(context, ty.build().ok()?).ok());
    let memory = memory.ok_or_else(|| out_of_range(&store, "The memory cannot be allocated."))?;
    Ok(store.id_of(memory.into()))
}

/// `maximum` must not be below `initial`.
pub(crate) fn create_table<'js>(
    store: Store<'js>,
    element: String,
    initial: u32,
    maximum: Option<u32>,
    value: Value<'js>,
) -> Result<usize> {
    let value = to_reference(&store, value, type_named(&element)?)?;
    let ty = TableType::new(value.ty(), initial, maximum);
    let table = store.with(|context| Table::new(context, ty, value));
    let table = table.map_err(|_| out_of_range(&store, "The table cannot be allocated."))?;
    Ok(store.id_of(table.into()))
}

pub(crate) fn create_global<'js>(
    store: Store<'js>,
    ty: String,
    is_mutable: bool,
    value: Value<'js>,
) -> Result<usize> {
    let value = from_js(&store, value, type_named(&ty)?)?;
    let mutability = if is_mutable { Mutability::Var } else { Mutability::Const };
    Ok(store.id_of(store.with(|context| Global::new(context, value, mutability)).into()))
}

/// The bridge's `WasmType`.
pub(crate) fn describe(store: Store<'_>, id: usize) -> Result<Object<'_>> {
    let described = Object::new(store.ctx().clone())?;
    match store.object(id)? {
        Extern::Memory(memory) => {
            described.set("maximum", store.with(|context| memory.ty(&context).maximum()))?;
        }
        Extern::Table(table) => {
            described.set("maximum", store.with(|context| table.ty(&context).maximum()))?;
            described.set("content", name_of(element_of(&store, table)))?;
        }
        Extern::Global(global) => {
            let ty = store.with(|context| global.ty(&context));
            described.set("content", name_of(ty.content()))?;
            described.set("isMutable", ty.mutability().is_mut())?;
        }
        Extern::Func(_) => {}
    }
    Ok(described)
}

/// In pages or entries.
pub(crate) fn size(store: Store<'_>, id: usize) -> Result<u64> {
    match store.object(id)? {
        Extern::Memory(memory) => Ok(store.with(|context| memory.size(&context))),
        Extern::Table(table) => Ok(store.with(|context| table.size(&context))),
        _ => Err(Error::Unknown),
    }
}

/// Answers the size before.
pub(crate) fn grow<'js>(store: Store<'js>, id: usize, by: u32, value: Value<'js>) -> Result<u64> {
    match store.object(id)? {
        Extern::Memory(memory) => {
            let before = store.with(|context| memory.grow(context, by.into()));
            let before =
                before.map_err(|_| out_of_range(&store, "The memory cannot grow so far."))?;
            store.data().buffers.detach_memory(id);
            Ok(before)
        }
        Extern::Table(table) => store.enter(|| {
            let value = to_reference(&store, value, element_of(&store, table))?;
            let before = store.with(|context| table.grow(context, by.into(), value));
            before.map_err(|_| out_of_range(&store, "The table cannot grow so far."))
        }),
        _ => Err(Error::Unknown),
    }
}

const PAST_THE_END: &str = "The index lies past the end of the table.";

/// An entry of a table, or the value of a global.
pub(crate) fn read(store: Store<'_>, id: usize, index: u32) -> Result<Value<'_>> {
    let value = match store.object(id)? {
        Extern::Global(global) => store.with(|context| global.get(&context)),
        Extern::Table(table) => match store.with(|context| table.get(&context, index.into())) {
            Some(Ref::Func(func)) => Val::FuncRef(func),
            Some(Ref::Extern(reference)) => Val::ExternRef(reference),
            None => return Err(out_of_range(&store, PAST_THE_END)),
        },
        _ => return Err(Error::Unknown),
    };
    to_js(&store, &value)
}

pub(crate) fn write<'js>(
    store: Store<'js>,
    id: usize,
    index: u32,
    value: Value<'js>,
) -> Result<()> {
    store.enter(|| match store.object(id)? {
        Extern::Global(global) => {
            let ty = store.with(|context| global.ty(&context));
            if ty.mutability().is_const() {
                return Err(Exception::throw_type(store.ctx(), "The global is immutable."));
            }
            let value = from_js(&store, value, ty.content())?;
            store.with(|context| global.set(context, value)).map_err(|_| Error::Unknown)
        }
        Extern::Table(table) => {
            let value = to_reference(&store, value, element_of(&store, table))?;
            let written = store.with(|context| table.set(context, index.into(), value));
            written.map_err(|_| out_of_range(&store, PAST_THE_END))
        }
        _ => Err(Error::Unknown),
    })
}
