//! The protocol as data, with its types written in TypeScript by ts-rs.

use std::collections::BTreeMap;

use serde::Serialize;
use ts_rs::{Config, TS, TypeVisitor};

use crate::{Error, Message, MethodId, Settings};

/// All that the bridge's side is written from.
#[derive(Serialize)]
pub struct Description {
    pub(crate) services: Vec<Service>,
    /// The declaration of each named type, with its comment.
    types: BTreeMap<String, String>,
    flags: [(&'static str, u32); 2],
    #[serde(skip)]
    config: Config,
}

#[derive(Serialize)]
pub(crate) struct Service {
    pub name: &'static str,
    pub doc: &'static [&'static str],
    pub methods: Vec<Method>,
}

#[derive(Serialize)]
pub(crate) struct Method {
    pub name: &'static str,
    pub doc: &'static [&'static str],
    pub number: u32,
    pub parameters: Vec<(&'static str, String)>,
    pub reply: String,
}

/// Describes every service, message and type.
///
/// # Panics
///
/// If two types have one name, since TypeScript gets them all in one file.
pub fn describe() -> Description {
    let mut all = Description {
        services: Vec::new(),
        types: BTreeMap::new(),
        flags: [("NUMERIC", MethodId::NUMERIC), ("TAKES_BYTES", MethodId::TAKES_BYTES)],
        config: Config::new().with_large_int("number"),
    };
    all.visit::<Message>();
    all.visit::<Error>();
    all.visit::<Settings>();
    crate::services::describe(&mut all);
    all
}

impl Description {
    /// How TypeScript writes a type. It and those within it are declared too.
    pub(crate) fn name_of<T: TS + 'static>(&mut self) -> String {
        self.visit::<T>();
        T::name(&self.config)
    }
}

impl TypeVisitor for Description {
    fn visit<T: TS + 'static + ?Sized>(&mut self) {
        T::visit_generics(self);
        // Only derived types have a path.
        if T::output_path().is_some() {
            let name = T::ident(&self.config);
            let text = format!("{}export {}", T::docs().unwrap_or_default(), T::decl(&self.config));
            match self.types.insert(name.clone(), text.clone()) {
                Some(known) => assert_eq!(known, text, "two types are named {name}"),
                None => T::visit_dependencies(self),
            }
        }
    }
}
