//! An SVG file as a picture: a small document of its own, with no script and no outside files.

use peniko::kurbo::{Affine, Rect};
use rvst_core::{NodeId, Size, Viewport};
use rvst_style::{FallbackMetrics, StyleEngine};
use rvst_tree::{Builder, Document};

use super::{Natural, PictureError};
use crate::Assets;
use crate::svg::{self, Svg, SvgPainter};
use rvst_display_list::{ListBuilder, Shape};

pub(super) struct Vector {
    document: Document,
    styles: StyleEngine,
    root: NodeId,
    pub natural: Natural,
}

impl Vector {
    pub fn parse(markup: &str) -> Result<Self, PictureError> {
        let mut document = Document::default();
        Builder::new(&mut document).load(markup)?;
        let root = document.subtree(NodeId::DOCUMENT).find(|&node| svg::is_root(&document, node));
        let root = root.ok_or(PictureError::NoSvgElement)?;
        let (journal, mut styles) = (document.take_journal(), StyleEngine::default());
        styles.update(&document, &journal, &Viewport::default(), &mut FallbackMetrics);
        let natural =
            document.element(root).map(|element| svg::natural_size(element)).unwrap_or_default();
        Ok(Self { document, styles, root, natural })
    }

    pub fn draw(
        &self,
        list: &mut ListBuilder,
        assets: &mut Assets<'_>,
        transform: Affine,
        rect: Rect,
        scale: f64,
    ) {
        let shown = rect.size() / scale;
        // With no view box to scale it by, it is stretched from its own size.
        let has_view_box = self
            .document
            .element(self.root)
            .is_some_and(|element| svg::view_box(element).is_some());
        let size = if has_view_box { shown } else { self.natural.sized(None, None, shown) };
        let stretch =
            Affine::scale_non_uniform(rect.width() / size.width, rect.height() / size.height);
        let mut svg = Svg::new(&self.document, &self.styles, assets).without_outside_files();
        if let Some(root) =
            svg.build_root(self.root, Size::new(size.width as f32, size.height as f32))
        {
            list.push_clip(transform, Shape::Rect(rect));
            let transform = transform * Affine::translate(rect.origin().to_vec2()) * stretch;
            SvgPainter::new(svg, list).graphic(&root, transform);
            list.pop();
        }
    }
}
