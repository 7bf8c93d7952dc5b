//! Compiles one module to shortened bytecode, apart from any running app.

use std::cell::RefCell;
use std::rc::Rc;

use rquickjs::loader::{ImportAttributes, Loader, Resolver};
use rquickjs::{CaughtError, Context, Ctx, Module, Result, WriteOptions};

use crate::{SCRIPT_STACK_BYTES, THREAD_STACK_BYTES};

/// Why a module gives no bytecode.
#[derive(Debug, thiserror::Error)]
#[allow(missing_docs, reason = "the messages say it")]
pub enum Error {
    /// What QuickJS threw.
    #[error("{0}")]
    Syntax(String),
    #[error(transparent)]
    Engine(#[from] rquickjs::Error),
    #[error(transparent)]
    Thread(#[from] std::io::Error),
}

/// A compiled module.
#[derive(Default)]
pub struct Compiled {
    /// Its bytecode.
    pub code: Vec<u8>,
    /// What it imports, as that is written.
    pub imports: Vec<String>,
    /// What it imports `with { type: 'json' }`. Bytecode does not keep attributes.
    pub json_imports: Vec<String>,
}

/// Works on a thread of its own, so that it takes whatever nests shallowly enough for an app.
pub fn compile(name: &str, source: &str, keep_source: bool) -> Outcome {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(THREAD_STACK_BYTES);
        let work = thread.spawn_scoped(scope, || compile_here(name, source, keep_source));
        let outcome = work?.join();
        outcome.unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

/// Compiles a chunk of the bridge. Its `$_` names become symbols, which apps do not see.
pub fn compile_chunk(name: &str, source: &str, keep_source: bool) -> Outcome {
    let compiled = compile(&format!("rvst:{name}"), source, keep_source)?;
    let code = rvst_bytecode::with_symbol_keys(&compiled.code).unwrap_or(compiled.code);
    Ok(Compiled { code, ..compiled })
}

type Outcome = std::result::Result<Compiled, Error>;

fn compile_here(name: &str, source: &str, keep_source: bool) -> Outcome {
    let imports = Imports::default();
    let engine = rquickjs::Runtime::new()?;
    engine.set_max_stack_size(SCRIPT_STACK_BYTES);
    engine.set_loader(imports.clone(), imports.clone());
    let options = WriteOptions { strip_source: !keep_source, ..WriteOptions::default() };
    let code = Context::full(&engine)?.with(|ctx| {
        crate::regexps::install(&ctx)
            .and_then(|()| Module::declare(ctx.clone(), name, source))
            .and_then(|module| module.write(options))
            .map_err(|error| Error::Syntax(CaughtError::from_error(&ctx, error).to_string()))
    })?;
    Ok(Compiled {
        code: rvst_bytecode::optimize_with_maker(&code).unwrap_or(code),
        ..imports.0.take()
    })
}

/// Whether an import has `with { type: 'json' }`.
pub fn asks_for_json(attributes: Option<ImportAttributes<'_>>) -> bool {
    attributes.and_then(|each| each.get_type().ok()?).as_deref() == Some("json")
}

/// Notes the imports, and answers each with an empty module: compiling links nothing.
#[derive(Clone, Default)]
struct Imports(Rc<RefCell<Compiled>>);

impl Resolver for Imports {
    fn resolve<'js>(
        &mut self,
        _: &Ctx<'js>,
        _: &str,
        name: &str,
        attributes: Option<ImportAttributes<'js>>,
    ) -> Result<String> {
        let mut seen = self.0.borrow_mut();
        seen.json_imports.extend(asks_for_json(attributes).then(|| name.to_owned()));
        seen.imports.push(name.to_owned());
        Ok(name.to_owned())
    }
}

impl Loader for Imports {
    fn load<'js>(
        &mut self,
        ctx: &Ctx<'js>,
        name: &str,
        _: Option<ImportAttributes<'js>>,
    ) -> Result<Module<'js>> {
        Module::declare(ctx.clone(), name, "")
    }
}
