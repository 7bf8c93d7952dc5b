//! A document with its styles and layout, and no script.

use std::fmt::Write;

use rvst_core::ops::Op;
use rvst_core::{NodeId, Rect, Viewport};
use rvst_layout::{BoxId, BoxTree, FragmentKind, Layout, StyleFonts};
use rvst_style::StyleEngine;
use rvst_text::TextSystem;
use rvst_tree::{Builder, Document};

const BASE: &str = include_str!("../fixtures/base.css");

pub struct Page {
    pub document: Document,
    pub styles: StyleEngine,
    pub text: TextSystem,
    pub layout: Layout,
    pub viewport: Viewport,
}

impl Page {
    pub fn new(body: &str) -> Self {
        let mut page = Self {
            document: Document::default(),
            styles: StyleEngine::default(),
            text: TextSystem::without_system_fonts(),
            layout: Layout::default(),
            viewport: Viewport { width: 800.0, height: 600.0, ..Viewport::default() },
        };
        page.edit().load(&format!("<!doctype html><style>{BASE}</style><body>{body}")).unwrap();
        page.update();
        page
    }

    pub fn edit(&mut self) -> Builder<'_> {
        Builder::new(&mut self.document)
    }

    pub fn restyle(&mut self) {
        let journal = self.document.take_journal();
        let fonts = &mut StyleFonts(&mut self.text);
        let restyled = self.styles.update(&self.document, &journal, &self.viewport, fonts);
        self.layout.note(&self.document, &self.styles, &journal, &restyled);
    }

    pub fn update(&mut self) {
        loop {
            self.restyle();
            self.layout.update(&self.document, &self.styles, &self.viewport, &mut self.text);
            let tree = self.layout.tree();
            if !self
                .styles
                .set_container_sizes(|node| Some(tree[tree.box_of(node)?].content_box().size()))
            {
                break;
            }
        }
    }

    pub fn tree(&self) -> &BoxTree {
        self.layout.tree()
    }

    pub fn node(&mut self, id: &str) -> NodeId {
        self.edit().by_id(id).unwrap()
    }

    pub fn box_of(&mut self, id: &str) -> BoxId {
        let node = self.node(id);
        self.tree().box_of(node).unwrap()
    }

    pub fn rect(&mut self, id: &str) -> Rect {
        let node = self.node(id);
        self.tree().bounding_rect(node).unwrap()
    }

    /// The first child of an element.
    pub fn text_in(&mut self, id: &str) -> NodeId {
        let node = self.node(id);
        self.document.children(node).next().unwrap()
    }

    pub fn set_text(&mut self, id: &str, text: &str) {
        let id = self.text_in(id);
        self.document.apply(Op::SetText { id, text }).unwrap();
        self.update();
    }

    pub fn set_style(&mut self, id: &str, style: &str) {
        let node = self.node(id);
        self.edit().set_attribute(node, "style", Some(style)).unwrap();
        self.update();
    }

    /// The same document, laid out from nothing.
    pub fn fresh_layout(&mut self) -> Layout {
        let mut layout = Layout::default();
        layout.update(&self.document, &self.styles, &self.viewport, &mut self.text);
        layout
    }
}

/// All that painting and measuring can see of a tree, one box or fragment to a line.
pub fn describe(tree: &BoxTree) -> String {
    fn visit(tree: &BoxTree, id: BoxId, depth: usize, out: &mut String) {
        let own = &tree[id];
        let numbers = |rect: Rect| [rect.x, rect.y, rect.width, rect.height].map(|each| each + 0.0);
        let rects =
            [own.rect, own.ink, own.scrollable_area(), own.content_box(), own.decorated_rect()];
        let (indent, container) =
            (" ".repeat(depth), tree.ancestry(id).position(|each| each == own.container));
        let (node, color) = (own.node.get(), own.style.ink.color.exact.components);
        writeln!(
            out,
            "{indent}{:?} {node} {:?} {:?} in {container:?}",
            own.kind, own.pseudo, own.flags
        )
        .unwrap();
        writeln!(
            out,
            "{indent}  {:?} {:?} {color:?}",
            rects.map(numbers),
            own.margin.to_array().map(|each| each + 0.0)
        )
        .unwrap();
        for border in own.collapsed_borders() {
            writeln!(out, "{indent}  {border:?}").unwrap();
        }
        for paragraph in own.paragraph.iter() {
            for fragment in paragraph.lines().iter().flat_map(|line| paragraph.fragments_of(line)) {
                let text =
                    if let FragmentKind::Text(text) = &fragment.kind { text.text() } else { "" };
                writeln!(
                    out,
                    "{indent}  {:?} {text:?}",
                    numbers(fragment.rect).map(|each| (each * 64.0).round() + 0.0)
                )
                .unwrap();
            }
        }
        own.children.iter().for_each(|&child| visit(tree, child, depth + 1, out));
    }
    let mut out = String::new();
    visit(tree, BoxId::ROOT, 0, &mut out);
    out
}

/// Runs a test on as much stack as an app's thread has.
pub fn on_app_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(56 << 20).spawn(test).unwrap().join().unwrap();
}
