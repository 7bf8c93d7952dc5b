//! `foreignObject`: a box that layout sizes and fills, and that is drawn among the graphics.
//!
//! <https://svgwg.org/svg2-draft/embedded.html#ForeignObjectElement>

use peniko::kurbo::Affine;
use rvst_core::{NodeId, Size};
use rvst_layout::{ForeignObject, Layout};

use super::{Graphic, Svg, root_of};
use crate::painter::Painter;
use crate::place::Placement;
use crate::stacking::Walk;

/// Tells layout where each `foreignObject` is. Returns whether another layout is due. An `svg`
/// for which `size_of` has no size is drawn at that of its box.
pub fn place_foreign_objects(
    svg: &mut Svg<'_, '_>,
    layout: &mut Layout,
    size_of: impl Fn(NodeId) -> Option<Size>,
) -> bool {
    let document = svg.document;
    let place = |node: NodeId| {
        let (root, tree) = (root_of(document, node)?, layout.tree());
        let content = tree[tree.box_of(root)?].content_box();
        let drawing = svg.root(root, size_of(root).unwrap_or(content.size()))?;
        let (graphic, transform) = drawing.find(document, node)?;
        let (rect, corner) = (graphic.local_rect()?, graphic.bounds?.origin().to_vec2());
        let transform = transform.pre_translate(corner);
        let transform =
            transform.then_translate((f64::from(content.x), f64::from(content.y)).into());
        Some((node, ForeignObject { root, size: rect.size(), transform }))
    };
    let places = document.foreign_objects().filter_map(place).collect();
    layout.place_foreign_objects(places)
}

/// Where the box of a `foreignObject` lies, given the transform from its graphic to the device.
pub(crate) fn placement(graphic: &Graphic, transform: Affine, scale: f32) -> Option<Placement> {
    let corner = graphic.bounds.filter(|bounds| bounds.area() > 0.0)?.origin();
    Some(Placement::under(transform.pre_translate(corner.to_vec2()), scale.into()))
}

impl Painter<'_> {
    pub(super) fn foreign_object(&mut self, graphic: &Graphic, transform: Affine) {
        self.svg_state.changing += 1;
        let (tree, scale) = (self.page.boxes, self.page.viewport.scale);
        if let Some((id, place)) =
            tree.box_of(graphic.node).zip(placement(graphic, transform, scale))
        {
            let area = self.list.visible().to_rect();
            self.list.push_isolation();
            self.apart(false, |painter| Walk::run_within(tree, id, place, area, painter));
            self.list.pop();
        }
    }
}
