//! Compiled modules.

use std::rc::Rc;

use rquickjs::class::{Trace, Tracer};
use rquickjs::convert::List;
use rquickjs::{ArrayBuffer, Class, Ctx, IntoJs, Result, TypedArray, Value};
use wasmi::{Config, CustomFuelCosts, Engine};
use wasmparser::{ExternalKind, TypeRef, ValType};

use crate::budget::{Budget, Charge};
use crate::rewrite::Outline;
use crate::{lowering, opaque_class};

/// About how many bytes a module takes for each of its own, once its functions have run.
pub(crate) const GROWTH: usize = 4;

pub(crate) type Module<'js> = Class<'js, Compiled>;

pub(crate) struct Compiled {
    pub(crate) source: Rc<Source>,
    /// It has an engine of its own, since an engine frees no code while it lives.
    pub(crate) code: wasmi::Module,
    /// Whether it handles exceptions.
    pub(crate) is_lowered: bool,
    _charge: Charge,
}

opaque_class!(Compiled);

impl<'js> Trace<'js> for Compiled {
    fn trace<'a>(&self, _: Tracer<'a, 'js>) {}
}

pub(crate) struct Source {
    pub(crate) bytes: Vec<u8>,
    pub(crate) outline: Outline,
}

impl Source {
    /// Validates all of it. Each function is translated when it is first called.
    pub(crate) fn compile(&self, engine: &Engine, is_lowered: bool) -> Compilation {
        if !is_lowered {
            return compile_plain(engine, &self.bytes, &self.outline);
        }
        let bytes = lowering::lower(&self.bytes, &self.outline)
            .map_err(|it| wasmi::Error::new(it.to_string()))?;
        compile_plain(engine, &bytes, &Outline::read(&bytes)?)
    }
}

type Compilation = std::result::Result<wasmi::Module, wasmi::Error>;

fn compile_plain(engine: &Engine, bytes: &[u8], outline: &Outline) -> Compilation {
    if !outline.needs_rewriting() {
        return wasmi::Module::new(engine, bytes);
    }
    if outline.may_hide_faults {
        wasmi::Module::validate(engine, bytes)?;
    }
    wasmi::Module::new(engine, outline.rewrite(bytes))
}

pub(crate) fn new_engine() -> Engine {
    let mut config = Config::default();
    config.set_max_recursion_depth(50_000).set_max_stack_height(16 << 20);
    config.ignore_custom_sections(true);
    // Fuel is only there so that an endless loop can be stopped.
    config.consume_fuel(true).fuel_cost(CustomFuelCosts {
        bytes_copied_per_fuel: 64,
        fuel_per_bytes_translated: 0,
        fuel_per_bytes_validated: 0,
    });
    Engine::new(&config)
}

#[allow(unsafe_code, reason = "the array is read in place")]
fn copy(bytes: &TypedArray<'_, u8>) -> Vec<u8> {
    // SAFETY: no script runs while the bytes are borrowed.
    unsafe { bytes.as_bytes() }.unwrap_or_default().to_vec()
}

pub(crate) fn validate(bytes: TypedArray<'_, u8>) -> bool {
    lowering::validate(&copy(&bytes)).is_ok()
}

/// Answers the module, or the reason why there is none.
pub(crate) fn compile<'js>(
    ctx: &Ctx<'js>,
    budget: &Rc<Budget>,
    bytes: TypedArray<'js, u8>,
) -> Result<Value<'js>> {
    budget.make_room(ctx);
    let bytes = copy(&bytes);
    let source = match Outline::read(&bytes) {
        Ok(outline) => Rc::new(Source { bytes, outline }),
        Err(error) => return error.to_string().into_js(ctx),
    };
    let compiled = source.compile(&new_engine(), false).map(|code| (code, false)).or_else(|_| {
        lowering::validate(&source.bytes)?;
        source.compile(&new_engine(), true).map(|code| (code, true))
    });
    match compiled {
        Ok((code, is_lowered)) => {
            let _charge = Charge::new(budget, source.bytes.len() * GROWTH);
            Ok(Class::instance(ctx.clone(), Compiled { source, code, is_lowered, _charge })?
                .into_value())
        }
        Err(error) => error.to_string().into_js(ctx),
    }
}

/// Whether it is better off in a store of its own than in that of a function which it imports.
/// There its memory would live as long as the rest, and its exceptions would pass unnoticed.
pub(crate) fn stands_alone(module: Module<'_>) -> bool {
    let module = module.borrow();
    module.is_lowered || module.source.outline.has_memory
}

fn type_name(ty: ValType) -> String {
    if ty == ValType::FUNCREF { "anyfunc".into() } else { ty.to_string() }
}

/// The types of each tag's values.
pub(crate) fn tags_of(module: Module<'_>) -> Vec<Vec<String>> {
    let Outline { tags, types, .. } = &module.borrow().source.outline;
    let names = |&ty: &u32| types[ty as usize].params().iter().copied().map(type_name).collect();
    tags.iter().map(names).collect()
}

pub(crate) fn bytes_of<'js>(ctx: Ctx<'js>, module: Module<'js>) -> Result<ArrayBuffer<'js>> {
    ArrayBuffer::new_copy(ctx, &module.borrow().source.bytes)
}

fn name_of(kind: ExternalKind) -> &'static str {
    match kind {
        ExternalKind::Func => "function",
        ExternalKind::Table => "table",
        ExternalKind::Memory => "memory",
        ExternalKind::Global => "global",
        ExternalKind::Tag => "tag",
    }
}

/// Its module, name and kind, and the type of a global.
type Described = List<(String, String, &'static str, Option<String>)>;

pub(crate) fn imports_of(module: Module<'_>) -> Vec<Described> {
    let describe = |import: &crate::rewrite::Import| {
        let content = match import.ty {
            TypeRef::Global(ty) => Some(type_name(ty.content_type)),
            _ => None,
        };
        List((import.module.clone(), import.name.clone(), name_of(import.kind()), content))
    };
    module.borrow().source.outline.imports.iter().map(describe).collect()
}

pub(crate) fn exports_of(module: Module<'_>) -> Vec<List<(String, &'static str)>> {
    let exports = &module.borrow().source.outline.exports;
    exports.iter().map(|export| List((export.name.clone(), name_of(export.kind)))).collect()
}

pub(crate) fn custom_sections<'js>(
    ctx: Ctx<'js>,
    module: Module<'js>,
    wanted: String,
) -> Result<Vec<ArrayBuffer<'js>>> {
    let Source { bytes, outline } = &*module.borrow().source;
    let found = outline.custom_sections.iter().filter(|(name, _)| *name == wanted);
    found.map(|(_, range)| ArrayBuffer::new_copy(ctx.clone(), &bytes[range.clone()])).collect()
}
