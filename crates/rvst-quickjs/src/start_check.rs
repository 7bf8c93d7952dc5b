//! Follows the imports that an app needs to start, so that a package which cannot is never made.

use std::collections::{BTreeSet, HashSet};

use rvst_compiler::compile;
use rvst_runtime::bundle::{Bundle, Entry, path_of, url_of};
use rvst_runtime::{DecodeError, decode_html, decode_text};
use rvst_tree::html::{Token, parse_document};
use url::Url;

/// Why a file of the app gives no bytecode.
#[derive(Debug, thiserror::Error)]
#[allow(missing_docs, reason = "the messages say it")]
pub enum CompileError {
    #[error(transparent)]
    Unreadable(#[from] rvst_runtime::bundle::Error),
    #[error(transparent)]
    NotText(#[from] rvst_runtime::DecodeError),
    #[error(transparent)]
    Refused(#[from] rvst_compiler::Error),
}

/// Why an app would end as soon as it started.
#[derive(Debug, thiserror::Error)]
#[allow(missing_docs, reason = "the messages say it")]
pub enum Obstacle {
    #[error("cannot compile {file}: {cause}")]
    Unreadable { file: String, cause: CompileError },
    #[error("{importer} needs {name}, which is not among the files to pack")]
    Missing { importer: String, name: String },
}

/// A module that the app asks for: its address, and its source if that is in the page.
struct Wanted {
    importer: String,
    url: String,
    inline: Option<String>,
    is_json: bool,
}

/// Returns what the app imports at its start by a name that is no address, such as `node:fs`.
pub(crate) fn check(app: &Bundle, paths: &[String]) -> Result<BTreeSet<String>, Obstacle> {
    let (mut waiting, mut visited, mut external) = (roots(app)?, HashSet::new(), BTreeSet::new());
    while let Some(Wanted { importer, url, inline, is_json }) = waiting.pop() {
        if inline.is_none() && (url.starts_with("data:") || !visited.insert(url.clone())) {
            continue;
        }
        let missing = || Obstacle::Missing { importer: importer.clone(), name: url.clone() };
        let path = path_of(&url).ok_or_else(missing)?;
        let file = app.files.describe(&path);
        let unreadable = |cause| Obstacle::Unreadable { file: file.clone(), cause };
        let source = match inline {
            Some(source) => source,
            None if !rvst_runtime::bundle::judge(&path).is_ok_and(|path| paths.contains(&path)) => {
                return Err(Obstacle::Missing { importer, name: file });
            }
            None if is_json => continue,
            None => read(app, &path, decode_text).map_err(unreadable)?,
        };
        let compiled = compile(&url, &source, false).map_err(|cause| unreadable(cause.into()))?;
        for name in compiled.imports {
            let is_relative = ["/", "./", "../"].iter().any(|start| name.starts_with(start));
            let address = if is_relative { resolve(&url, &name) } else { Url::parse(&name).ok() };
            let Some(address) = address.filter(|address| address.scheme() != "node") else {
                external.insert(name);
                continue;
            };
            let is_json = compiled.json_imports.contains(&name);
            waiting.push(Wanted {
                importer: file.clone(),
                url: address.into(),
                inline: None,
                is_json,
            });
        }
    }
    Ok(external)
}

fn read(
    app: &Bundle,
    path: &str,
    decode: fn(&[u8]) -> Result<String, DecodeError>,
) -> Result<String, CompileError> {
    Ok(decode(&app.files.read(path)?)?)
}

fn resolve(base: &str, name: &str) -> Option<Url> {
    Url::parse(base).and_then(|base| base.join(name)).ok()
}

/// The bundle, or the page's modules. A classic script that fails does not end the app.
fn roots(app: &Bundle) -> Result<Vec<Wanted>, Obstacle> {
    let (Entry::Bundle { script: path, .. } | Entry::Page(path)) = &app.entry;
    let (importer, own_url) = (app.files.describe(path), url_of(path));
    let wanted = |url, inline| Wanted { importer: importer.clone(), url, inline, is_json: false };
    if matches!(app.entry, Entry::Bundle { .. }) {
        return Ok(vec![wanted(own_url, None)]);
    }
    let markup = read(app, path, decode_html);
    let markup = markup.map_err(|cause| Obstacle::Unreadable { file: importer.clone(), cause })?;
    let (mut modules, mut base, mut open) = (Vec::new(), None, Vec::new());
    let mut tokens = parse_document(&markup).into_iter().peekable();
    while let Some(token) = tokens.next() {
        let Token::Open { name, attributes, .. } = token else {
            open.truncate(open.len().saturating_sub(usize::from(token == Token::Close)));
            continue;
        };
        let attribute = |name| attributes.iter().find(|it| it.0 == name).map(|it| it.1.trim());
        let is_module = attribute("type").is_some_and(|kind| kind.eq_ignore_ascii_case("module"));
        let from = base.as_ref().map_or(&*own_url, Url::as_str);
        match (&*name, attribute("src"), tokens.peek()) {
            _ if open.iter().any(|name| name == "template") => {}
            ("base", ..) if base.is_none() => {
                base = attribute("href").and_then(|it| resolve(from, it))
            }
            ("script", Some(source), _) if is_module => {
                modules.extend(resolve(from, source).map(|url| wanted(url.into(), None)));
            }
            ("script", None, Some(Token::Text(source))) if is_module => {
                modules.push(wanted(from.to_owned(), Some(source.clone())));
            }
            _ => {}
        }
        open.push(name);
    }
    Ok(modules)
}
