//! Writes animated values into a document, and keeps the values that they hide.

use rustc_hash::FxHashMap;
use rvst_core::NodeId;
use rvst_tree::{Atom, Document, atom};

use super::serial;

struct Override {
    serial: u32,
    /// What the attribute would be with no animation.
    base: Option<String>,
    /// What was last put in the document. If that now has another value, script has set it.
    written: Option<String>,
}

#[derive(Default)]
pub(super) struct Overrides {
    written: FxHashMap<(NodeId, Atom), Override>,
    /// The values of the frame at hand.
    values: FxHashMap<(NodeId, Atom), String>,
    /// What `animateMotion` puts before each element's transform.
    pub motions: FxHashMap<NodeId, String>,
}

/// Whether an attribute is a property that a style sheet would win over, as animation must not let it.
fn is_property(name: &str) -> bool {
    ["fill", "stroke", "stop-", "flood-"].iter().any(|start| name.starts_with(start))
        || matches!(name, "opacity" | "display" | "visibility" | "color")
}

fn initial_value(name: &str) -> &'static str {
    match name {
        "fill" | "stop-color" | "flood-color" | "color" => "black",
        "display" => "inline",
        "visibility" => "visible",
        _ if name.ends_with("opacity") || name == "stroke-width" => "1",
        _ => "",
    }
}

fn current<'a>(document: &'a Document, (node, name): &(NodeId, Atom)) -> Option<&'a str> {
    document.element(*node)?.attribute(name)
}

impl Overrides {
    pub fn begin(&mut self, document: &Document) {
        self.written.retain(|key, own| {
            serial(document, key.0) == Some(own.serial)
                && current(document, key) == own.written.as_deref()
        });
    }

    fn base<'a>(&'a self, document: &'a Document, key: &(NodeId, Atom)) -> Option<&'a str> {
        self.written.get(key).map_or_else(|| current(document, key), |own| own.base.as_deref())
    }

    /// An attribute with the animations that have been applied so far.
    pub fn get<'a>(&'a self, document: &'a Document, key: &(NodeId, Atom)) -> &'a str {
        let value = self.values.get(key).map(String::as_str);
        value.or_else(|| self.base(document, key)).unwrap_or(initial_value(&key.1))
    }

    pub fn set(&mut self, key: (NodeId, Atom), value: String) {
        self.values.insert(key, value);
    }

    pub fn finish(&mut self, document: &mut Document) {
        for (node, motion) in std::mem::take(&mut self.motions) {
            let key = (node, atom!("transform"));
            let value = format!("{motion} {}", self.get(document, &key));
            self.set(key, value);
        }
        let properties: Vec<_> = self.values.extract_if(|key, _| is_property(&key.1)).collect();
        for ((node, name), value) in properties {
            let key = (node, atom!("style"));
            let style = format!("{};{name}:{value}", self.get(document, &key));
            self.set(key, style);
        }
        for ((node, name), own) in self.written.extract_if(|key, _| !self.values.contains_key(key))
        {
            // Here and below the element is known to be there, so this cannot fail.
            let _ = document.write_attribute(node, name, own.base.as_deref());
        }
        for (key, value) in std::mem::take(&mut self.values) {
            let base = self.base(document, &key).map(String::from);
            let _ = document.write_attribute(key.0, key.1.clone(), Some(&value));
            let serial = serial(document, key.0).unwrap_or_default();
            self.written.insert(key, Override { serial, base, written: Some(value) });
        }
    }
}
