//! Calls from script to WebAssembly, and from WebAssembly to script.

use rquickjs::function::{Args, Params};
use rquickjs::{Array, Ctx, Error, Exception, Function, Result, Value, qjs};
use smallvec::SmallVec;
use wasmi::{Func, FuncType, ResumableCall, TrapCode, Val, ValType};

use crate::store::Store;
use crate::{exceptions, values};

/// About how many instructions run between two looks at whether the realm has ended.
const FUEL: u64 = 5_000_000;

type Values = SmallVec<[Val; 8]>;

fn has_vector(ty: &FuncType) -> bool {
    ty.params().contains(&ValType::V128) || ty.results().contains(&ValType::V128)
}

/// <https://webassembly.github.io/spec/js-api/#call-an-exported-function>
pub(crate) fn call_export<'js>(
    store: &Store<'js>,
    func: Func,
    ty: &FuncType,
    params: &Params<'_, 'js>,
) -> Result<Value<'js>> {
    if has_vector(ty) {
        return Err(values::refuse_vector(store));
    }
    let undefined = || Value::new_undefined(store.ctx().clone());
    let mut inputs = Values::new();
    for (at, &ty) in ty.params().iter().enumerate() {
        inputs.push(values::from_js(store, params.arg(at).unwrap_or_else(undefined), ty)?);
    }
    let mut outputs: Values = ty.results().iter().map(|&ty| Val::default_for_ty(ty)).collect();
    run(store, func, &inputs, &mut outputs)?;
    match outputs.as_slice() {
        [] => Ok(undefined()),
        [only] => values::to_js(store, only),
        several => {
            let list = Array::new(store.ctx().clone())?;
            for (at, value) in several.iter().enumerate() {
                list.set(at, values::to_js(store, value)?)?;
            }
            Ok(list.into_value())
        }
    }
}

/// Calls a function, and throws what it ends in.
pub(crate) fn run(
    store: &Store<'_>,
    func: Func,
    inputs: &[Val],
    outputs: &mut [Val],
) -> Result<()> {
    let data = store.data();
    let has_finished = store.with(|mut context| {
        let mut call = func.call_resumable(&mut context, inputs, outputs)?;
        loop {
            match call {
                ResumableCall::Finished => return Ok(true),
                ResumableCall::HostTrap(trap) => return Err(trap.into_host_error()),
                ResumableCall::OutOfFuel(_) if (data.realm.is_terminated)() => return Ok(false),
                ResumableCall::OutOfFuel(paused) => {
                    context.set_fuel(paused.required_fuel().saturating_add(FUEL))?;
                    call = paused.resume(&mut context, outputs)?;
                }
            }
        }
    });
    data.buffers.detach_grown(store);
    match has_finished {
        Ok(true) => exceptions::pass_on(store),
        Ok(false) => Err(interrupt(store.ctx())),
        Err(error) => Err(data.functions.thrown.take().unwrap_or_else(|| trap(store, &error))),
    }
}

/// Throws what no `catch` stops, as QuickJS does when it is interrupted.
#[allow(unsafe_code, reason = "rquickjs cannot mark an error so")]
fn interrupt(ctx: &Ctx<'_>) -> Error {
    match Exception::from_message(ctx.clone(), "interrupted") {
        Ok(error) => {
            // SAFETY: the value and the context are alive.
            unsafe { qjs::JS_SetUncatchableError(ctx.as_raw().as_ptr(), error.as_raw()) };
            error.throw()
        }
        Err(error) => error,
    }
}

/// Throws a trap in V8's words, which libraries look for.
pub(crate) fn trap(store: &Store<'_>, error: &wasmi::Error) -> Error {
    let message = match error.as_trap_code() {
        Some(TrapCode::StackOverflow) => {
            return Exception::throw_range(store.ctx(), "Maximum call stack size exceeded");
        }
        Some(TrapCode::UnreachableCodeReached) => "unreachable",
        Some(TrapCode::MemoryOutOfBounds) => "memory access out of bounds",
        Some(TrapCode::TableOutOfBounds) => "table index is out of bounds",
        Some(TrapCode::IntegerDivisionByZero) => "divide by zero",
        Some(TrapCode::BadConversionToInteger) => "float unrepresentable in integer range",
        Some(TrapCode::IndirectCallToNull | TrapCode::BadSignature) => {
            "null function or function signature mismatch"
        }
        _ => &error.to_string(),
    };
    store.throw("runtimeError", message)
}

/// <https://webassembly.github.io/spec/js-api/#run-a-host-function>
pub(crate) fn call_import<'js>(
    store: &Store<'js>,
    function: &Function<'js>,
    ty: &FuncType,
    inputs: &[Val],
    outputs: &mut [Val],
) -> Result<()> {
    let data = store.data();
    data.buffers.detach_grown(store);
    if has_vector(ty) {
        return Err(values::refuse_vector(store));
    }
    let mut args = Args::new(store.ctx().clone(), inputs.len());
    for input in inputs {
        args.push_arg(values::to_js(store, input)?)?;
    }
    let returned: Value<'_> = function.call_arg(args)?;
    match ty.results() {
        [] => {}
        [only] => outputs[0] = values::from_js(store, returned, *only)?,
        several => {
            let list: Vec<Value<'_>> = store.hook("toList")?.call((returned,))?;
            if list.len() != several.len() {
                let message = format!("An imported function must return {} values.", several.len());
                return Err(Exception::throw_type(store.ctx(), &message));
            }
            for ((output, value), ty) in outputs.iter_mut().zip(list).zip(several) {
                *output = values::from_js(store, value, *ty)?;
            }
        }
    }
    Ok(())
}
