//! Reads geometry and structure from an engine whose passes have run.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use rvst_core::{NodeId, Point, Rect};
use rvst_engine::{Engine, Stage};
use rvst_layout::{BoxId, FragmentKind, transform_rect};
use rvst_paint::HitMode;
use rvst_style::ComputedStyle;
use rvst_tree::{Document, Element, NodeKind};

/// One line's worth of a text node.
#[derive(Clone, Copy)]
pub(crate) struct TextPiece {
    pub rect: Rect,
    /// The height of the baseline in the viewport.
    pub baseline: f32,
}

pub(crate) struct View<'a> {
    pub engine: Stage<'a>,
    texts: RefCell<FxHashMap<BoxId, FxHashMap<NodeId, Vec<TextPiece>>>>,
}

pub(crate) fn collapse(text: &str) -> String {
    text.split_ascii_whitespace().collect::<Vec<_>>().join(" ")
}

impl<'a> View<'a> {
    pub fn new(engine: &'a mut Engine) -> Self {
        engine.update_whole_layout();
        Self { engine: engine.stage(), texts: RefCell::default() }
    }

    pub fn document(&self) -> &'a Document {
        self.engine.document
    }

    pub fn viewport(&self) -> Rect {
        Rect::new(0.0, 0.0, self.engine.viewport.width, self.engine.viewport.height)
    }

    pub fn element(&self, node: NodeId) -> Option<&'a Element> {
        self.document().element(node).map(|element| &**element)
    }

    pub fn tag(&self, node: NodeId) -> &'a str {
        self.element(node).map_or("", |element| &element.name)
    }

    pub fn attribute(&self, node: NodeId, name: &str) -> Option<&'a str> {
        let element = self.element(node)?;
        // A custom element's `ElementInternals` gives defaults, under names that start with a space.
        let default = |each: &&rvst_tree::Attribute| each.name.strip_prefix(' ') == Some(name);
        let given = element.attribute_named(name);
        given.or_else(|| element.attributes.iter().find(default).map(|each| &*each.value))
    }

    /// The id that users see.
    pub fn id(&self, node: NodeId) -> u32 {
        self.document().node(node).map_or(0, |node| node.serial)
    }

    pub fn by_id(&self, id: u32) -> Option<NodeId> {
        self.subtree(self.document().root_element()?).find(|&node| self.id(node) == id)
    }

    /// An element's style, or for text its parent's.
    pub fn style(&self, node: NodeId) -> Option<&'a Rc<ComputedStyle>> {
        let owner =
            if self.element(node).is_some() { node } else { self.document().flat_parent(node)? };
        self.engine.styles.style(owner)
    }

    fn is_control_root(&self, node: NodeId) -> bool {
        matches!(
            self.document().node(node).map(|node| &node.kind),
            Some(NodeKind::ShadowRoot { user_agent: true, .. })
        )
    }

    /// The node, or the built-in control that it is a part of.
    pub fn outside_controls(&self, node: NodeId) -> NodeId {
        let root = self.document().tree_root(node);
        let host = self.document().parent_or_host(root).filter(|_| self.is_control_root(root));
        host.map_or(node, |host| self.outside_controls(host))
    }

    /// The children that a snapshot lists: elements, and text that is more than white space.
    pub fn children(&self, node: NodeId) -> Vec<NodeId> {
        let is_listed = |&child: &NodeId| match self.document().text(child) {
            Some(text) => !text.trim_ascii().is_empty(),
            None => !matches!(self.tag(child), "script" | "style" | "template" | "noscript"),
        };
        self.all_children(node).into_iter().filter(is_listed).collect()
    }

    pub fn all_children(&self, node: NodeId) -> Vec<NodeId> {
        let document = self.document();
        let is_control = document
            .node(node)
            .and_then(|node| node.shadow_root)
            .is_some_and(|root| self.is_control_root(root));
        if is_control {
            document.children(node).collect()
        } else {
            document.flat_children(node).collect()
        }
    }

    pub fn subtree(&self, root: NodeId) -> impl Iterator<Item = NodeId> + '_ {
        let mut waiting = vec![root];
        std::iter::from_fn(move || {
            waiting.pop().inspect(|&node| waiting.extend(self.children(node).into_iter().rev()))
        })
    }

    /// The node and those around it as they are shown, innermost first.
    pub fn lineage(&self, node: NodeId) -> impl Iterator<Item = NodeId> + use<'a> {
        let document = self.document();
        std::iter::successors(Some(node), move |&node| {
            document.flat_parent(node).or_else(|| document.parent_or_host(node))
        })
    }

    pub fn contains(&self, outer: NodeId, node: NodeId) -> bool {
        self.lineage(node).any(|each| each == outer)
    }

    pub fn pieces(&self, text: NodeId) -> Vec<TextPiece> {
        let tree = self.engine.layout.tree();
        let Some(block) = tree.block_of_text(text) else { return Vec::new() };
        let mut texts = self.texts.borrow_mut();
        let by_node = texts.entry(block).or_insert_with(|| {
            let (transform, mut by_node) =
                (tree.lines_to_viewport(block), FxHashMap::<_, Vec<_>>::default());
            if let Some(paragraph) = &tree[block].paragraph {
                for fragment in
                    paragraph.lines().iter().flat_map(|line| paragraph.fragments_of(line))
                {
                    if let FragmentKind::Text(text) = &fragment.kind
                        && let Some(node) = paragraph.node_of(text)
                    {
                        let rect = transform_rect(transform, fragment.rect);
                        let baseline =
                            rect.y + rect.height * text.ascent / fragment.rect.height.max(1.0);
                        by_node.entry(node).or_default().push(TextPiece { rect, baseline });
                    }
                }
            }
            by_node
        });
        by_node.get(&text).cloned().unwrap_or_default()
    }

    /// The box that a node has or lies in.
    pub fn box_around(&self, node: NodeId) -> Option<BoxId> {
        let tree = self.engine.layout.tree();
        tree.block_of_text(node).or_else(|| self.lineage(node).find_map(|each| tree.box_of(each)))
    }

    pub fn rect(&self, node: NodeId) -> Option<Rect> {
        let tree = self.engine.layout.tree();
        match tree.box_of(node) {
            Some(id) => Some(tree.rect_in_viewport(id, tree[id].border_box())),
            None if self.element(node).is_some() => self.engine.svg_rect(node),
            None => self.pieces(node).iter().map(|piece| piece.rect).reduce(Rect::union),
        }
    }

    /// What is at a point, topmost first, with the parts of controls given as the controls.
    pub fn at(&self, point: Point, mode: HitMode) -> Vec<NodeId> {
        let mut nodes: Vec<_> = self
            .engine
            .hit_test(point, mode)
            .into_iter()
            .map(|node| self.outside_controls(node))
            .collect();
        nodes.dedup();
        nodes
    }
}
