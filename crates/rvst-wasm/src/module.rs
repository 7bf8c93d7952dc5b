//! Compiled modules.

use std::rc::Rc;

use rquickjs::class::{Trace, Tracer};
use rquickjs::convert::List;
use rquickjs::{ArrayBuffer, Class, Ctx, IntoJs, Result, TypedArray, Value};
use wasmi::{Config, CustomFuelCosts, Engine};
use wasmparser::{ExternalKind, TypeRef, ValType};

use crate::budget::{Budget, Charge};
use crate::opaque_class;
use crate::rewrite::Outline;

/// About how many bytes a module takes for each of its own, once its functions have run.
pub(crate) const GROWTH: usize = 4;

pub(crate) type Module<'js> = Class<'js, Compiled>;

pub(crate) struct Compiled {
    pub(crate) source: Rc<Source>,
    /// It has an engine of its own, since an engine frees no code while it lives.
    pub(crate) code: wasmi::Module,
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
    pub(crate) fn compile(
        &self,
        engine: &Engine,
    ) -> std::result::Result<wasmi::Module, wasmi::Error> {
        if !self.outline.needs_rewriting() {
            return wasmi::Module::new(engine, &self.bytes);
        }
        if self.outline.may_hide_faults {
            wasmi::Module::validate(engine, &self.bytes)?;
        }
        wasmi::Module::new(engine, self.outline.rewrite(&self.bytes))
    }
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
    wasmi::Module::validate(&new_engine(), &copy(&bytes)).is_ok()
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
    match source.compile(&new_engine()) {
        Ok(code) => {
            let _charge = Charge::new(budget, source.bytes.len() * GROWTH);
            Ok(Class::instance(ctx.clone(), Compiled { source, code, _charge })?.into_value())
        }
        Err(error) => error.to_string().into_js(ctx),
    }
}

pub(crate) fn bytes_of<'js>(ctx: Ctx<'js>, module: Module<'js>) -> Result<ArrayBuffer<'js>> {
    ArrayBuffer::new_copy(ctx, &module.borrow().source.bytes)
}

pub(crate) fn kind_of(ty: &TypeRef) -> ExternalKind {
    match ty {
        TypeRef::Func(_) => ExternalKind::Func,
        TypeRef::Table(_) => ExternalKind::Table,
        TypeRef::Memory(_) => ExternalKind::Memory,
        TypeRef::Global(_) => ExternalKind::Global,
        TypeRef::Tag(_) => ExternalKind::Tag,
    }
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
            TypeRef::Global(ty) if ty.content_type == ValType::FUNCREF => Some("anyfunc".into()),
            TypeRef::Global(ty) => Some(ty.content_type.to_string()),
            _ => None,
        };
        List((import.module.clone(), import.name.clone(), name_of(kind_of(&import.ty)), content))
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
