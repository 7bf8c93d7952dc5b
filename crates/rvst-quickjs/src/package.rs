//! Makes and opens the payload of a packaged app.
//!
//! It holds `entry.json`, the app's files under `app/`, its modules compiled under `code/`, their
//! places in the sources under `maps/`, and the bridge compiled under `bridge/`. In one for Node, each file but the stamp is in gzip.

use std::collections::{BTreeMap, BTreeSet};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::io::Read;
use std::path::Path;

use flate2::Compression;
use flate2::bufread::GzEncoder;
use rvst_compiler::{compile, compile_chunk, stored};
use rvst_runtime::bundle::archive::{self, Archive};
use rvst_runtime::bundle::{self, Bundle, Files, Manifest, extension, url_of};

use crate::modules::DATA_ENDING;
use crate::start_check::{CompileError, Obstacle};
use crate::{Scripts, start_check};

/// Why a payload cannot be made or opened.
#[derive(Debug, thiserror::Error)]
#[allow(missing_docs, reason = "the messages say it")]
pub enum PackageError {
    #[error(transparent)]
    CannotStart(#[from] Obstacle),
    #[error(transparent)]
    App(#[from] bundle::Error),
    #[error(transparent)]
    Compile(#[from] CompileError),
    #[error("cannot read {0}: {1}")]
    Unreadable(String, std::io::Error),
    #[error(transparent)]
    Compression(std::io::Error),
    #[error("the app inside this program is damaged: {0}")]
    Damaged(serde_json::Error),
}

/// A payload, and what its maker should warn of.
pub struct Payload {
    /// The bytes to embed.
    pub bytes: Vec<u8>,
    /// What the app imports from outside its own files in order to start, such as `node:fs`.
    pub needed_imports: Vec<String>,
    /// The same for all of its modules, some of which may load later or never.
    pub external_imports: Vec<String>,
}

/// Packs an app's files, given by their paths within it, with these parts of the bridge. `node`
/// names the files of a package that runs on Node, and where each is; nothing is compiled for one.
pub fn make_payload(
    app: &Bundle,
    paths: &[String],
    bridge: &Path,
    chunks: &[String],
    node: &[(String, String)],
) -> Result<Payload, PackageError> {
    let needed_imports = start_check::check(app, paths)?;
    let mut external_imports = BTreeSet::new();
    let mut compile = |name: &str, source: &[u8]| {
        let mut compiled = compile(name, &rvst_runtime::decode_text(source)?, true)?;
        external_imports
            .extend(compiled.imports.drain(..).filter(|it| !it.starts_with(['.', '/'])));
        Ok::<_, CompileError>(compiled)
    };

    let mut files = BTreeMap::new();
    files.insert("entry.json".to_owned(), serde_json::json!(app.entry).to_string().into_bytes());
    let mut manifest = match app.files.read(Manifest::FILE) {
        Ok(bytes) => parse(&bytes).map_err(|cause| app.files.error(Manifest::FILE, cause))?,
        Err(_) => serde_json::json!({}),
    };
    // The id may come from the project's folder, which the package leaves behind.
    manifest["id"] = app.data_id().into();
    manifest["terminal"] = app.manifest.terminal.into();
    if let Some(name) = &app.manifest.package_manager {
        manifest["packageManager"] = name.as_str().into();
    }
    for path in paths {
        let content = app.files.read(path)?;
        // Few of an installed package's modules are ever loaded, and those are compiled then.
        let is_installed = path.split('/').any(|name| name == "node_modules");
        if node.is_empty() && !is_installed && matches!(extension(path).as_str(), "js" | "mjs") {
            match compile(&url_of(path), &content) {
                // The loader compiles such a module itself, to learn the attributes.
                Ok(compiled) if !compiled.json_imports.is_empty() => {}
                Ok(compiled) => drop(files.insert(format!("code/{path}"), compiled.code)),
                // It may be a classic script, or data; if it is ever imported, that fails then.
                Err(_) => {}
            }
        }
        if node.is_empty()
            && let Some(map) = bundle::packed_map(app, path)
        {
            files.insert(format!("maps/{path}"), map);
        }
        files.insert(format!("app/{path}"), content.into_owned());
    }
    files.insert("app/rvst.json".to_owned(), manifest.to_string().into_bytes());
    for name in chunks {
        let unreadable = |error| PackageError::Unreadable(name.clone(), error);
        let stored = if name.ends_with(DATA_ENDING) {
            std::fs::read(bridge.join(name)).map_err(unreadable)?
        } else {
            let source = std::fs::read_to_string(bridge.join(format!("{name}.mjs")));
            let compiled = compile_chunk(name, &source.map_err(unreadable)?, false);
            stored::store(name, compiled.map_err(CompileError::from)?.code)
                .map_err(PackageError::Compression)?
        };
        files.insert(format!("bridge/{name}"), stored);
    }
    for (name, file) in node {
        files.insert(
            name.clone(),
            std::fs::read(file).map_err(|error| PackageError::Unreadable(file.clone(), error))?,
        );
    }
    if !node.is_empty() {
        let stamp = format!(
            "{}-{:016x}",
            app.data_id(),
            BuildHasherDefault::<DefaultHasher>::default().hash_one(&files)
        );
        for content in files.values_mut() {
            let mut packed = Vec::new();
            // Higher levels take several times as long, to save a little more.
            let mut encoder = GzEncoder::new(content.as_slice(), Compression::new(2));
            encoder.read_to_end(&mut packed).map_err(PackageError::Compression)?;
            *content = packed;
        }
        files.insert("node/stamp".to_owned(), stamp.into_bytes());
    }
    let external_imports = external_imports.into_iter().collect();
    Ok(Payload {
        bytes: archive::write(&files),
        needed_imports: needed_imports.into_iter().collect(),
        external_imports,
    })
}

fn parse(json: &[u8]) -> Result<serde_json::Value, bundle::FileError> {
    Ok(serde_json::from_str(&rvst_runtime::decode_text(json)?)?)
}

/// Finds the app and the bridge in a payload.
pub fn open_payload(archive: Archive) -> Result<(Bundle, Scripts), PackageError> {
    let entry = serde_json::from_slice(archive.get("entry.json").unwrap_or_default());
    let entry = entry.map_err(PackageError::Damaged)?;
    Ok((Bundle::new(Files::Packaged(archive.clone()), entry)?, Scripts::Packaged(archive)))
}
