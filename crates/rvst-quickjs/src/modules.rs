//! Finds and loads the app's modules and the bridge's own.

use std::borrow::Cow;
use std::cell::RefCell;
use std::collections::HashSet;
use std::path::PathBuf;
use std::rc::Rc;

use rquickjs::loader::{ImportAttributes, Loader, Resolver};
use rquickjs::{Ctx, Exception, Module, Result};
use rvst_compiler::{asks_for_json, compile, compile_chunk, stored};
use rvst_runtime::Realm;
use rvst_runtime::bundle::archive::Archive;
use rvst_runtime::bundle::path_of;
use url::Url;

/// The bridge's data files are compressed text, and are kept as they are.
pub(crate) const DATA_ENDING: &str = ".br";

/// Where the bridge and its chunks are.
#[derive(Clone)]
pub enum Scripts {
    /// In the bridge's build folder.
    Folder(PathBuf),
    /// In the program, compiled, as pairs of a name and its content.
    Embedded(&'static [(&'static str, &'static [u8])]),
    /// In a package, compiled.
    Packaged(Archive),
}

impl Scripts {
    fn file(&self, name: &str) -> Option<Cow<'_, [u8]>> {
        match self {
            Self::Folder(folder) => std::fs::read(folder.join(name)).ok().map(Cow::Owned),
            Self::Embedded(all) => all.iter().find(|each| each.0 == name).map(|each| each.1.into()),
            Self::Packaged(archive) => archive.get(&format!("bridge/{name}")).map(Cow::Borrowed),
        }
    }

    /// The text of one of the bridge's data files, if this build has it.
    pub(crate) fn read_data(&self, name: &str) -> Result<Option<String>> {
        let unpack = |stored: Cow<'_, [u8]>| {
            std::io::read_to_string(brotli_decompressor::Decompressor::new(&*stored, stored.len()))
        };
        Ok(self.file(&format!("{name}{DATA_ENDING}")).map(unpack).transpose()?)
    }

    pub(crate) fn declare<'js>(&self, ctx: &Ctx<'js>, name: &str) -> Result<Module<'js>> {
        let missing =
            || Exception::throw_message(ctx, &format!("this build of RVST lacks its part {name}"));
        let Self::Folder(folder) = self else {
            let code = self.file(name).ok_or_else(missing)?;
            return stored::load(ctx, &stored::restore(name, &code)?);
        };
        let source = std::fs::read_to_string(folder.join(format!("{name}.mjs")));
        let compiled = compile_chunk(name, &source.map_err(|_| missing())?, true)
            .map_err(|error| Exception::throw_message(ctx, &error.to_string()))?;
        stored::load(ctx, &compiled.code)
    }
}

/// Goes by way of bytecode, so that what runs from source is the code that its package would run.
/// It must: QuickJS cannot link a source module to a bytecode one that it is still reading.
fn declare<'js>(
    ctx: &Ctx<'js>,
    url: &str,
    source: String,
    json_urls: &RefCell<HashSet<String>>,
) -> Result<Module<'js>> {
    let Ok(compiled) = compile(url, &source, true) else {
        // The syntax error has to be thrown in the app's own context.
        return Module::declare(ctx.clone(), url, source);
    };
    for name in &compiled.json_imports {
        json_urls.borrow_mut().insert(UrlResolver.resolve(ctx, url, name, None)?);
    }
    stored::load(ctx, &compiled.code)
}

pub(crate) struct UrlResolver;

impl Resolver for UrlResolver {
    fn resolve<'js>(
        &mut self,
        ctx: &Ctx<'js>,
        base: &str,
        name: &str,
        _: Option<ImportAttributes<'js>>,
    ) -> Result<String> {
        let relative = ["/", "./", "../"].iter().any(|start| name.starts_with(start));
        let url = if relative {
            Url::parse(base).and_then(|base| base.join(name))
        } else {
            Url::parse(name)
        };
        let advice = match url {
            Ok(url) if url.scheme() != "node" => return Ok(url.into()),
            Ok(_) => "Node's modules need --engine node",
            Err(_) => "bundle it with the app, or for one of Node's modules use --engine node",
        };
        Err(Exception::throw_type(ctx, &format!("cannot import \"{name}\": {advice}")))
    }
}

pub(crate) struct AppLoader {
    realm: Rc<RefCell<Realm>>,
    scripts: Scripts,
    /// What some module has imported as JSON. Shared, since loading a module calls the loader again.
    json_urls: Rc<RefCell<HashSet<String>>>,
}

impl AppLoader {
    pub(crate) fn new(realm: Rc<RefCell<Realm>>, scripts: Scripts) -> Self {
        Self { realm, scripts, json_urls: Rc::default() }
    }
}

impl Loader for AppLoader {
    fn load<'js>(
        &mut self,
        ctx: &Ctx<'js>,
        url: &str,
        attributes: Option<ImportAttributes<'js>>,
    ) -> Result<Module<'js>> {
        let compiled = match (&self.scripts, path_of(url)) {
            (Scripts::Packaged(archive), Some(path)) if !url.contains('?') => {
                archive.get(&format!("code/{path}"))
            }
            _ => None,
        };
        let module = match compiled {
            Some(bytes) => stored::load(ctx, bytes)?,
            None => {
                let source = self.realm.borrow().read_module(url);
                let mut source =
                    source.map_err(|error| Exception::throw_type(ctx, &error.to_string()))?;
                if asks_for_json(attributes) || self.json_urls.borrow().contains(url) {
                    source =
                        format!("export default JSON.parse({});", serde_json::Value::from(source));
                }
                declare(ctx, url, source, &self.json_urls)?
            }
        };
        module.meta()?.set("url", url)?;
        Ok(module)
    }
}
