//! Compiles one module to shortened bytecode, apart from any running app.

use std::cell::RefCell;
use std::rc::Rc;

use rquickjs::loader::{ImportAttributes, Loader, Resolver};
use rquickjs::{Context, Ctx, Module, Result, WriteOptions};

use crate::host;

pub(crate) struct Compiled {
    /// Nothing for a module whose imports have attributes, which bytecode does not keep.
    pub code: Option<Vec<u8>>,
    /// What it imports by a name that is no path.
    pub bare_imports: Vec<String>,
}

pub(crate) fn compile(
    name: &str,
    source: &str,
    keep_source: bool,
) -> std::result::Result<Compiled, String> {
    let imports = Imports::default();
    let engine = rquickjs::Runtime::new().map_err(|error| error.to_string())?;
    engine.set_loader(imports.clone(), imports.clone());
    let options = WriteOptions { strip_source: !keep_source, ..WriteOptions::default() };
    let code = Context::full(&engine).map_err(|error| error.to_string())?.with(|ctx| {
        let module = Module::declare(ctx.clone(), name, source);
        module.and_then(|module| module.write(options)).map_err(|_| host::describe(&ctx))
    })?;
    let Seen { bare_imports, has_attributes } = imports.0.take();
    let code = (!has_attributes).then(|| rvst_bytecode::optimize(&code).unwrap_or(code));
    Ok(Compiled { code, bare_imports })
}

#[derive(Default)]
struct Seen {
    bare_imports: Vec<String>,
    has_attributes: bool,
}

/// Notes the imports, and answers each with an empty module: compiling links nothing.
#[derive(Clone, Default)]
struct Imports(Rc<RefCell<Seen>>);

impl Resolver for Imports {
    fn resolve<'js>(
        &mut self,
        _: &Ctx<'js>,
        _: &str,
        name: &str,
        attributes: Option<ImportAttributes<'js>>,
    ) -> Result<String> {
        let mut seen = self.0.borrow_mut();
        seen.has_attributes |= attributes.is_some();
        seen.bare_imports.extend((!name.starts_with(['.', '/'])).then(|| name.to_owned()));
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
