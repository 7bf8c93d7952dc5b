//! Parsed sheets by their address or their text, so that each is read and parsed once.

use std::rc::Rc;
use std::sync::Arc;

use encoding_rs::{Encoding, UTF_8};
use rustc_hash::FxHashMap;
use rvst_core::{Resource, ResourceError, Resources};

use crate::sheet::{Sheet, Source};
use crate::values::Name;

#[derive(Clone)]
pub(crate) enum Load {
    Pending,
    Failed,
    Ready(Rc<Sheet>),
}

#[derive(Default)]
pub(crate) struct SheetCache {
    pub resources: Option<Arc<dyn Resources>>,
    /// Addresses that are too slow to read on this thread.
    pub requests: Vec<Name>,
    pub warnings: Vec<String>,
    files: FxHashMap<Name, Load>,
    /// The bytes of remote sheets, for a link that comes later with an `integrity`.
    downloaded: FxHashMap<Name, Arc<[u8]>>,
    /// Whether the sheet at an address has an integrity.
    verdicts: FxHashMap<(Name, Name), bool>,
    texts: FxHashMap<(Name, Name), Rc<Sheet>>,
}

impl SheetCache {
    pub fn parse(&mut self, text: Name, url: &Name) -> Rc<Sheet> {
        let parse = || Sheet::parse(Source::new(text.clone(), url));
        self.texts.entry((text.clone(), url.clone())).or_insert_with(parse).clone()
    }

    pub fn load(&mut self, url: &Name) -> Load {
        if !self.files.contains_key(url) {
            match self.resources.clone() {
                Some(resources) if resources.is_local(url) => {
                    self.provide(url, resources.read(url))
                }
                _ => {
                    self.requests.push(url.clone());
                    self.files.insert(url.clone(), Load::Pending);
                }
            }
        }
        self.files[url].clone()
    }

    /// Asks for nothing remote, which only a rule that applies may do.
    pub fn text_at(&mut self, url: &Name) -> Option<Name> {
        let is_local = self.resources.as_ref().is_some_and(|resources| resources.is_local(url));
        let load = if is_local { self.load(url) } else { self.files.get(url)?.clone() };
        if let Load::Ready(sheet) = load { Some(sheet.source.text.clone()) } else { None }
    }

    /// As [`load`](Self::load), for a link with an `integrity` attribute.
    pub fn load_checked(&mut self, url: &Name, integrity: &str) -> Load {
        let load = self.load(url);
        let (Load::Ready(_), Some(resources)) = (&load, &self.resources) else { return load };
        let matches = self.verdicts.entry((url.clone(), integrity.into())).or_insert_with(|| {
            let bytes = self.downloaded.get(url).cloned();
            let bytes = bytes.or_else(|| Some(resources.read(url).ok()?.bytes));
            let matches = bytes.is_some_and(|bytes| resources.has_integrity(&bytes, integrity));
            if !matches {
                let warning = format!("the style sheet {url} does not match its `integrity`");
                self.warnings.push(warning);
            }
            matches
        });
        if *matches { load } else { Load::Failed }
    }

    pub fn provide(&mut self, url: &Name, outcome: Result<Resource, ResourceError>) {
        let load = match outcome {
            Ok(resource) => {
                if self.resources.as_ref().is_some_and(|resources| !resources.is_local(url)) {
                    self.downloaded.insert(url.clone(), resource.bytes.clone());
                }
                Load::Ready(Sheet::parse(Source::new(self.decode(url, &resource), url)))
            }
            Err(reason) => {
                self.warnings.push(format!("the style sheet {url} was skipped: {reason}"));
                Load::Failed
            }
        };
        self.files.insert(url.clone(), load);
    }

    /// Goes by the byte-order mark, the media type, `@charset` and UTF-8, in that order.
    fn decode(&mut self, url: &str, resource: &Resource) -> String {
        let from_type = resource
            .content_type
            .split_once("charset=")
            .map(|(_, label)| label.trim_matches('"').as_bytes());
        let from_rule = resource
            .bytes
            .strip_prefix(b"@charset \"")
            .and_then(|rest| rest.split(|&byte| byte == b'"').next());
        let declared = from_type
            .and_then(Encoding::for_label)
            .or_else(|| from_rule.and_then(Encoding::for_label).map(Encoding::output_encoding));
        let (text, encoding, had_errors) = declared.unwrap_or(UTF_8).decode(&resource.bytes);
        if had_errors || text.contains('\0') {
            let name = encoding.name();
            self.warnings.push(format!("the style sheet {url} is not valid {name}: save it as UTF-8, or begin it with `@charset`"));
        }
        text.into_owned()
    }

    /// Forgets the sheets that nothing uses.
    pub fn sweep(&mut self) {
        self.texts.retain(|_, sheet| Rc::strong_count(sheet) > 1);
        // One that was refused stays, or it would be fetched again and again.
        let is_refused = |url: &Name| self.verdicts.iter().any(|(key, ok)| key.0 == *url && !ok);
        self.files.retain(|url, load| {
            !matches!(load, Load::Ready(sheet) if Rc::strong_count(sheet) == 1) || is_refused(url)
        });
        self.downloaded.retain(|url, _| self.files.contains_key(url));
        self.verdicts.retain(|(url, _), _| self.files.contains_key(url));
    }
}
