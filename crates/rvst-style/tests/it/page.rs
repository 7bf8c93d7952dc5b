//! A document with a style engine, and short ways to change and to read it.

use rvst_core::ops::Op;
use rvst_core::{ElementState, NodeId, Viewport};
use rvst_style::{FallbackMetrics, Pseudo, Restyled, StyleEngine};
use rvst_tree::{Builder, Document};

pub const RED: &str = "rgb(255, 0, 0)";
pub const GREEN: &str = "rgb(0, 128, 0)";
pub const BLACK: &str = "rgb(0, 0, 0)";

#[derive(Default)]
pub struct Page {
    pub document: Document,
    pub styles: StyleEngine,
    pub viewport: Viewport,
}

impl Page {
    pub fn new(css: &str, body: &str) -> Self {
        let mut page =
            Self::unstyled(&format!("<style id=sheet>{css}</style><body id=body>{body}"));
        page.update();
        page
    }

    pub fn unstyled(markup: &str) -> Self {
        let mut page = Self::default();
        Builder::new(&mut page.document).load(markup).unwrap();
        page
    }

    pub fn update(&mut self) -> Vec<Restyled> {
        let journal = self.document.take_journal();
        self.styles.update(&self.document, &journal, &self.viewport, &mut FallbackMetrics)
    }

    /// Every element, those in shadow trees too.
    pub fn elements(&self) -> Vec<NodeId> {
        let (mut roots, mut found) = (vec![NodeId::DOCUMENT], Vec::new());
        while let Some(root) = roots.pop() {
            for id in self.document.subtree(root).filter(|&id| self.document.element(id).is_some())
            {
                roots.extend(self.document.node(id).unwrap().shadow_root);
                found.push(id);
            }
        }
        found
    }

    pub fn id(&self, wanted: &str) -> NodeId {
        let has_id =
            |&id: &NodeId| self.document.element(id).unwrap().id.as_deref() == Some(wanted);
        self.elements().into_iter().find(has_id).unwrap_or_else(|| panic!("no #{wanted}"))
    }

    /// The value for `id` or `id::pseudo`, after an update.
    pub fn value(&mut self, target: &str, name: &str) -> String {
        self.update();
        let (id, pseudo) =
            target.split_once("::").map_or((target, None), |(id, name)| (id, Pseudo::named(name)));
        let style = self.styles.compute(&self.document, self.id(id), pseudo).unwrap();
        match name.starts_with("--") {
            true => self.styles.custom_value(&style, name).as_deref().unwrap_or("").into(),
            false => style.resolved_value(name, pseudo, None).unwrap(),
        }
    }

    pub fn set(&mut self, id: &str, name: &str, value: &str) {
        let id = self.id(id);
        Builder::new(&mut self.document).set_attribute(id, name, Some(value)).unwrap();
    }

    pub fn set_state(&mut self, id: &str, state: ElementState) {
        self.apply(Op::SetState { id: self.id(id), state: state.bits() });
    }

    pub fn append(&mut self, parent: &str, markup: &str) {
        let parent = self.id(parent);
        Builder::new(&mut self.document).insert_html(parent, None, markup).unwrap();
    }

    pub fn remove(&mut self, id: &str) {
        self.apply(Op::Remove { id: self.id(id) });
    }

    pub fn apply(&mut self, op: Op) {
        self.document.apply(op).unwrap();
    }

    /// Gives a host a shadow tree, whose first slot shows all of the host's children.
    pub fn attach_shadow(&mut self, host: NodeId, user_agent: bool, markup: &str) -> NodeId {
        let light: Vec<_> = self.document.children(host).map(NodeId::get).collect();
        let id = Builder::new(&mut self.document).next_id().unwrap();
        self.apply(Op::AttachShadow { id, host, user_agent: user_agent.into() });
        Builder::new(&mut self.document).insert_html(host, None, markup).unwrap();
        for child in self.document.children(host).skip(light.len()).collect::<Vec<_>>() {
            self.apply(Op::Move { id: child, parent: id, before: None });
        }
        let is_slot =
            |&id: &NodeId| self.document.element(id).is_some_and(|it| &*it.name == "slot");
        let slot = self.document.subtree(id).find(is_slot);
        if let Some(slot) = slot {
            self.apply(Op::AssignSlot { slot, nodes: &light });
        }
        id
    }
}
