//! Subtrees that are sent once, so that adding a copy is one op and shares its data.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use rvst_core::{ElementState, NodeId};

use crate::{Change, Document, Element, NodeKind, TreeError, atom};

/// Nodes in tree order.
pub(crate) struct Template(Vec<TemplateNode>);

struct TemplateNode {
    kind: NodeKind,
    state: ElementState,
    /// The parent's position in the template; none for the root.
    parent: Option<usize>,
}

/// The last shared element whose `class` was set, before and after.
#[derive(Default)]
pub(crate) struct LastClassed(Option<[Rc<Element>; 2]>);

impl LastClassed {
    /// Sets `class` and returns the old one. Copies that get the same in turn go on sharing.
    pub fn set(&mut self, element: &mut Rc<Element>, value: Option<&str>) -> Option<Rc<str>> {
        let (name, before) = (atom!("class"), element.clone());
        match &self.0 {
            Some([from, to]) if Rc::ptr_eq(from, element) && to.attribute(&name) == value => {
                *element = to.clone();
            }
            _ => {
                Rc::make_mut(element).replace_attribute(&name, value);
                self.0 = Some([before.clone(), element.clone()]);
            }
        }
        before.attributes.iter().find(|each| each.name == name).map(|each| each.value.clone())
    }
}

impl Document {
    pub(crate) fn save_template(&mut self, template: u32, root: NodeId) -> Result<(), TreeError> {
        let is_content = self.element(root).is_some() || self.text(root).is_some();
        if !is_content || self.parent(root).is_some() {
            return Err(TreeError::BadNode(root));
        }
        let mut positions = FxHashMap::default();
        let mut nodes = Vec::new();
        for (id, node) in self.subtree(root).filter_map(|id| Some((id, self.node(id)?))) {
            positions.insert(id, nodes.len());
            let parent = node.parent.and_then(|parent| positions.get(&parent).copied());
            nodes.push(TemplateNode { kind: node.kind.clone(), state: node.state, parent });
        }
        self.drop_subtrees(vec![root]);
        self.templates.insert(template, Rc::new(Template(nodes)));
        Ok(())
    }

    pub(crate) fn instantiate(
        &mut self,
        template: u32,
        parent: NodeId,
        before: Option<NodeId>,
        ids: &[u32],
    ) -> Result<(), TreeError> {
        let source = self.templates.get(&template).filter(|source| source.0.len() == ids.len());
        let source = source.cloned().ok_or(TreeError::BadTemplate(template))?;
        self.check_place(parent, before)?;
        for (node, &raw) in source.0.iter().zip(ids) {
            let id = self.free_id(raw)?;
            self.store(id, node.kind.clone()).state = node.state;
            match node.parent.and_then(|position| NodeId::new(ids[position])) {
                Some(parent) => self.link(id, parent, None)?,
                None => {
                    self.link(id, parent, before)?;
                    self.record(parent, Change::Inserted { node: id });
                }
            }
        }
        Ok(())
    }
}
