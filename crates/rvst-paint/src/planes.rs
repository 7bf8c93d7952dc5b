//! Planes that do not face the eye: the pixels that each is drawn in, and which lies before which.
//!
//! <https://drafts.csswg.org/css-transforms-2/#3d-rendering-contexts>

use peniko::kurbo::Affine;
use rvst_core::{Point, Projection, Rect};
use rvst_display_list::PixelRect;
use rvst_layout::{BoxId, BoxTree, Plane};

use crate::place::Placement;

/// The longest side of a plane's picture.
const MAX_SIDE: f64 = 4096.0;
/// More planes than this are ordered by their middles alone.
const MAX_COMPARED: usize = 128;
/// Depths that differ by less are the same.
const TOLERANCE: f64 = 0.01;

/// How a foreshortened box is drawn apart.
pub(crate) struct Raster {
    pub place: Placement,
    /// From its pixels to those around it.
    pub projection: Projection,
    pub source: PixelRect,
}

impl Raster {
    /// For the part `shown` of a box that lies at `outer` before it is projected.
    pub fn new(outer: Placement, projection: Projection, shown: Rect) -> Self {
        let corner = outer.point(0.0, 0.0).to_vec2();
        let to_device = outer.transform * Affine::translate(corner) * Affine::scale(outer.scale);
        let whole = Projection::affine(to_device.as_coeffs()) * projection;
        let [a, b, c, d, ..] = whole.tangent_at(shown.center().x.into(), shown.center().y.into());
        // Whole steps keep the glyphs of a turning box the same from frame to frame.
        let zoom = (a.hypot(b).max(c.hypot(d)) / outer.scale - 0.25).ceil().clamp(1.0, 4.0);
        let scale = (outer.scale * zoom).min(MAX_SIDE / f64::from(shown.width.max(shown.height)));
        let origin = Point::new(shown.x.floor(), shown.y.floor());
        let shift = (peniko::kurbo::Vec2::new(origin.x.into(), origin.y.into()) * scale).round();
        let place = Placement::under(Affine::translate(-shift) * Affine::scale(scale), scale);
        let from_pixels = Affine::scale(scale.recip()) * Affine::translate(shift);
        let source = PixelRect::around(place.transform.transform_rect_bbox(place.exact(shown)));
        Self { place, projection: whole * Projection::affine(from_pixels.as_coeffs()), source }
    }
}

/// A box as the eye sees it, with greater depths nearer.
struct Face {
    id: BoxId,
    corners: [[f64; 3]; 4],
    bounds: Rect,
    z_index: i32,
}

impl Face {
    fn new(tree: &BoxTree, id: BoxId, z_index: i32) -> Option<Self> {
        let (Plane { matrix, offset, .. }, Rect { width, height, .. }) =
            (tree.plane(id)?, tree[id].rect);
        let (width, height) = (width.max(1.0), height.max(1.0));
        let corners = [(0.0, 0.0), (width, 0.0), (0.0, height), (width, height)].map(|(x, y)| {
            let [u, v, z, w] = [0, 1, 2, 3]
                .map(|row| f64::from(matrix[row] * x + matrix[row + 4] * y + matrix[row + 12]));
            let w = w.max(1e-3);
            [u / w + f64::from(offset.x), v / w + f64::from(offset.y), z / w]
        });
        Some(Self {
            id,
            corners,
            bounds: Projection::flattened(&matrix).bounds(tree[id].ink).translate(offset),
            z_index,
        })
    }

    fn depth(&self) -> f64 {
        (self.corners.iter().map(|it| it[2]).sum::<f64>() / TOLERANCE).round() + 0.0
    }

    /// Whether all of another face is before its plane, or all behind; none if neither.
    fn has_in_front(&self, other: &Self) -> Option<bool> {
        let [origin, first, second, _] = self.corners;
        let [a, b] = [first, second].map(|to| [0, 1, 2].map(|at| to[at] - origin[at]));
        let normal =
            [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
        let length = normal.iter().map(|it| it * it).sum::<f64>().sqrt().copysign(normal[2]);
        let heights = other
            .corners
            .map(|it| (0..3).map(|at| normal[at] * (it[at] - origin[at])).sum::<f64>() / length);
        let (above, below) =
            (heights.iter().any(|&it| it > TOLERANCE), heights.iter().any(|&it| it < -TOLERANCE));
        (above != below && normal[2] != 0.0).then_some(above)
    }

    fn covers(&self, other: &Self) -> bool {
        let is_nearer =
            || other.has_in_front(self).or_else(|| self.has_in_front(other).map(|it| !it));
        !self.bounds.intersect(other.bounds).is_empty() && is_nearer() == Some(true)
    }
}

/// The planes of a 3D rendering context from the back to the front. Those that cross are not cut.
pub(crate) fn in_depth_order(
    tree: &BoxTree,
    root: BoxId,
    z_index: impl Fn(BoxId) -> i32,
) -> Vec<BoxId> {
    let face = |id| Face::new(tree, id, if id == root { i32::MIN } else { z_index(id) });
    let mut faces: Vec<Face> = tree.planes(root).into_iter().filter_map(face).collect();
    faces.sort_by(|a, b| a.depth().total_cmp(&b.depth()).then(a.z_index.cmp(&b.z_index)));
    for done in 0..if faces.len() <= MAX_COMPARED { faces.len() } else { 0 } {
        let rest = &mut faces[done..];
        let free = rest.iter().position(|face| !rest.iter().any(|other| face.covers(other)));
        rest[..=free.unwrap_or(0)].rotate_right(1);
    }
    faces.into_iter().map(|face| face.id).collect()
}
