//! Values between script and WebAssembly.

use rquickjs::{Coerced, Error, Exception, Result, Value, qjs};
use wasmi::{Nullable, Val, ValType};

use crate::functions;
use crate::store::Store;

const TYPES: [(&str, ValType); 7] = [
    ("i32", ValType::I32),
    ("i64", ValType::I64),
    ("f32", ValType::F32),
    ("f64", ValType::F64),
    ("v128", ValType::V128),
    ("anyfunc", ValType::FuncRef),
    ("externref", ValType::ExternRef),
];

pub(crate) fn type_named(name: &str) -> Result<ValType> {
    TYPES.iter().find(|(each, _)| *each == name).map(|(_, ty)| *ty).ok_or(Error::Unknown)
}

pub(crate) fn name_of(ty: ValType) -> &'static str {
    TYPES.iter().find(|(_, each)| *each == ty).map_or("", |(name, _)| name)
}

pub(crate) fn refuse_vector(store: &Store<'_>) -> Error {
    Exception::throw_type(store.ctx(), "A v128 cannot pass between WebAssembly and JavaScript.")
}

#[allow(unsafe_code, reason = "rquickjs has no ToBigInt64")]
fn to_big_int(value: &Value<'_>) -> Result<i64> {
    let mut number = 0;
    // SAFETY: the value and its context are alive.
    let status = unsafe {
        qjs::JS_ToBigInt64(value.ctx().as_raw().as_ptr(), &raw mut number, value.as_raw())
    };
    if status < 0 { Err(Error::Exception) } else { Ok(number) }
}

/// <https://webassembly.github.io/spec/js-api/#towebassemblyvalue>
pub(crate) fn from_js<'js>(store: &Store<'js>, value: Value<'js>, ty: ValType) -> Result<Val> {
    Ok(match ty {
        ValType::I32 => Val::I32(match value.as_int() {
            Some(number) => number,
            None => value.get::<Coerced<i32>>()?.0,
        }),
        ValType::I64 => Val::I64(to_big_int(&value)?),
        ValType::F32 => Val::F32((value.get::<Coerced<f64>>()?.0 as f32).into()),
        ValType::F64 => Val::F64(value.get::<Coerced<f64>>()?.0.into()),
        ValType::V128 => return Err(refuse_vector(store)),
        ValType::FuncRef | ValType::ExternRef if value.is_null() => Val::default_for_ty(ty),
        ValType::FuncRef => match functions::address_of(store, &value, false) {
            Some(func) => Val::FuncRef(Nullable::Val(func)),
            None => {
                let message = "Only null or a function that WebAssembly exports is a funcref.";
                return Err(Exception::throw_type(store.ctx(), message));
            }
        },
        ValType::ExternRef => {
            Val::ExternRef(Nullable::Val(store.data().externrefs.hold(store, value)))
        }
    })
}

/// <https://webassembly.github.io/spec/js-api/#tojsvalue>
pub(crate) fn to_js<'js>(store: &Store<'js>, value: &Val) -> Result<Value<'js>> {
    let ctx = store.ctx().clone();
    // `new_number` would make an integer of -0.
    let float = |ctx, number: f64| match number as i32 {
        whole if f64::from(whole).to_bits() == number.to_bits() => Value::new_int(ctx, whole),
        _ => Value::new_float(ctx, number),
    };
    Ok(match *value {
        Val::I32(number) => Value::new_int(ctx, number),
        Val::I64(number) => Value::new_big_int(ctx, number)?,
        Val::F32(number) => float(ctx, number.to_float().into()),
        Val::F64(number) => float(ctx, number.to_float()),
        Val::V128(_) => return Err(refuse_vector(store)),
        Val::FuncRef(Nullable::Null) => Value::new_null(ctx),
        Val::FuncRef(Nullable::Val(func)) => functions::export(store, func, None)?,
        Val::ExternRef(reference) => store.data().externrefs.value(store, reference),
    })
}
