//! The transform of a box, with perspective and in a 3D rendering context.
//!
//! <https://drafts.csswg.org/css-transforms-2/#3d-transform-rendering>

use peniko::kurbo::Affine;
use rvst_core::{Point, Projection, Rect};
use rvst_style::values::{
    BackfaceVisibility, BoxArea, IDENTITY, Matrix, TransformFunction, multiply, translation,
};

use super::transform_rect;
use crate::tree::Role;
use crate::{BoxFlags, BoxId, BoxKind, BoxTree, LayoutBox};

/// The bounds of a projected rectangle.
pub fn project_rect(projection: Projection, rect: Rect) -> Rect {
    match projection.as_affine() {
        Some(affine) => transform_rect(Affine::new(affine), rect),
        None => projection.bounds(rect),
    }
}

/// Where a box lies in its 3D rendering context, or in one of its own.
#[derive(Clone, Copy)]
pub struct Plane {
    /// The box whose content the context is flattened into.
    pub container: BoxId,
    /// Where its corner would lie in that box without any transform.
    pub offset: Point,
    /// All the transforms, about that corner.
    pub matrix: Matrix,
}

fn moved(by: Point) -> Matrix {
    translation(by.x, by.y, 0.0)
}

/// The same transform, for coordinates that start at `origin`.
fn seen_from(origin: Point, matrix: &Matrix) -> Matrix {
    multiply(&multiply(&moved(Point::ZERO - origin), matrix), &moved(origin))
}

fn determinant(matrix: &Matrix) -> f64 {
    let minor = |left_out: usize| {
        let columns = [0, 1, 2].map(|at| 4 * (at + usize::from(at >= left_out)));
        Projection([1, 2, 3].map(|row| columns.map(|column| matrix[column + row].into())))
            .determinant()
    };
    (0..4).map(|at| f64::from(matrix[4 * at]) * minor(at) * [1.0, -1.0][at % 2]).sum()
}

impl LayoutBox {
    #[inline]
    fn is_transformable(&self) -> bool {
        self.is(BoxFlags::LAYER) && !matches!(self.kind, BoxKind::Inline | BoxKind::Column)
    }

    /// Whether its children lie in three dimensions with it.
    #[inline]
    pub fn preserves_3d(&self) -> bool {
        self.is_transformable() && self.kind != BoxKind::Replaced && self.style.preserves_3d()
    }

    pub(crate) fn perspective(&self) -> Option<Matrix> {
        let own = &self.style.transform;
        let distance = own.perspective.filter(|_| self.is_transformable())?;
        let origin = &own.perspective_origin;
        let origin =
            Point::new(origin.x.resolve(self.rect.width), origin.y.resolve(self.rect.height));
        Some(seen_from(
            Point::ZERO - origin,
            &TransformFunction::Perspective(distance).to_matrix(0.0, 0.0),
        ))
    }
}

impl BoxTree {
    /// The box of the parent element.
    fn outer(&self, id: BoxId) -> BoxId {
        self.ancestry(id)
            .skip(1)
            .find(|&each| !self[each].is(BoxFlags::ANONYMOUS))
            .unwrap_or(BoxId::ROOT)
    }

    fn offset_in(&self, id: BoxId, outer: BoxId) -> Point {
        let between =
            std::iter::once(id).chain(self.containers(id)).take_while(|&each| each != outer);
        between.fold(Point::ZERO, |sum, each| sum + self.offset_in_container(each))
    }

    /// Whether the box is drawn apart from its parent, in the order of its depth.
    #[inline]
    pub fn is_plane(&self, id: BoxId) -> bool {
        let own = &self[id];
        own.is_transformable()
            && self[self.outer(id)].preserves_3d()
            && own.style.is_stacking_context(own.is(BoxFlags::ITEM))
    }

    /// The box, and the planes that share its 3D rendering context below it, in tree order.
    pub fn planes(&self, root: BoxId) -> Vec<BoxId> {
        let (mut found, mut pending) = (Vec::new(), vec![root]);
        while let Some(id) = pending.pop() {
            let own = &self[id];
            found.extend((id == root || self.is_plane(id)).then_some(id));
            if own.preserves_3d() || own.is(BoxFlags::ANONYMOUS) {
                pending.extend(own.children.iter().rev());
            }
        }
        found
    }

    /// The box's own transform under its parent's perspective, about its corner. Bounds that must
    /// hold wherever the parent is scrolled to are found without `scrolls`.
    fn matrix(&self, id: BoxId, scrolls: bool) -> Option<Matrix> {
        let own = &self[id];
        if !own.is_transformable() || !(own.style.has_transform() || own.preserves_3d()) {
            return None;
        }
        let reference = match own.style.transform.transform_box {
            BoxArea::ContentBox | BoxArea::FillBox if own.kind != crate::BoxKind::Table => {
                own.content_box()
            }
            _ => own.border_box(),
        };
        let area = |area| {
            let container = &self[self.block_around(own.container)];
            let rect = match area {
                BoxArea::PaddingBox => container.padding_box(),
                BoxArea::ContentBox | BoxArea::FillBox => container.content_box(),
                _ => container.border_box(),
            };
            rect.translate(
                Point::ZERO
                    - reference.origin()
                    - own.rect.origin()
                    - self.origin_in_paragraph(own.container),
            )
        };
        let mut matrix = own.style.transform_within(reference.width, reference.height, &area);
        if reference.origin() != Point::ZERO {
            matrix = seen_from(Point::ZERO - reference.origin(), &matrix);
        }
        let outer = self.outer(id);
        Some(self[outer].perspective().map_or(matrix, |perspective| {
            let scrolled = if scrolls { Point::ZERO } else { self[outer].scroll_offset() };
            multiply(&seen_from(self.offset_in(id, outer) + scrolled, &perspective), &matrix)
        }))
    }

    /// Its own transform about its corner, flattened into its container.
    #[inline]
    pub(crate) fn flat_transform(&self, id: BoxId, scrolls: bool) -> Option<Projection> {
        if self[id].role == Role::ForeignObject {
            return self[id]
                .foreign_object()
                .map(|place| Projection::affine(place.transform.as_coeffs()));
        }
        self.matrix(id, scrolls).map(|matrix| Projection::flattened(&matrix))
    }

    /// Where a box lies that is transformed or is in a 3D rendering context.
    #[inline]
    pub fn plane(&self, id: BoxId) -> Option<Plane> {
        let own = self.matrix(id, true);
        if !self.is_plane(id) {
            return Some(Plane {
                matrix: own?,
                container: self[id].container,
                offset: self.offset_in_container(id),
            });
        }
        let outer = self.outer(id);
        let (around, offset) = (self.plane(outer)?, self.offset_in(id, outer));
        let matrix = multiply(&seen_from(offset, &around.matrix), &own.unwrap_or(IDENTITY));
        Some(Plane { matrix, offset: around.offset + offset, ..around })
    }

    /// Whether the box is not drawn because it faces away.
    ///
    /// <https://drafts.csswg.org/css-transforms-2/#backface-visibility-property>
    #[inline]
    pub fn hides_its_back(&self, id: BoxId) -> bool {
        if self[id].style.transform.backface_visibility == BackfaceVisibility::Visible {
            return false;
        }
        let outer = || Some(self.outer(id)).filter(|&outer| self[outer].preserves_3d());
        self.plane(id).or_else(|| self.plane(outer()?)).is_some_and(|Plane { matrix, .. }| {
            Projection::flattened(&matrix).determinant() * determinant(&matrix) < 0.0
        })
    }

    /// Maps the box's own coordinates to those of a box that it is placed in.
    pub(crate) fn projection_to(&self, mut id: BoxId, outer: BoxId) -> Projection {
        let shift = |by: Point| Projection::translation(by.x.into(), by.y.into());
        let (mut whole, mut offset) = (Projection::IDENTITY, Point::ZERO);
        while id != outer && id != BoxId::ROOT {
            let reaches = |plane: &Plane| {
                outer == BoxId::ROOT
                    || !self
                        .containers(id)
                        .take_while(|&each| each != plane.container)
                        .any(|each| each == outer)
            };
            let (own, step, next) =
                match self.is_plane(id).then(|| self.plane(id)).flatten().filter(reaches) {
                    Some(plane) => {
                        (Some(Projection::flattened(&plane.matrix)), plane.offset, plane.container)
                    }
                    None => (
                        self.flat_transform(id, true),
                        self.offset_in_container(id),
                        self[id].container,
                    ),
                };
            if let Some(own) = own {
                whole = own * shift(std::mem::take(&mut offset)) * whole;
            }
            (offset, id) = (offset + step, next);
        }
        shift(offset) * whole
    }

    /// The bounds in the viewport of a rectangle in the box's own coordinates.
    pub fn rect_in_viewport(&self, id: BoxId, rect: Rect) -> Rect {
        project_rect(self.projection_to(id, BoxId::ROOT), rect)
    }

    /// The bounds in its container of a rectangle of the box, before scrolling and sticking.
    #[inline]
    pub(crate) fn rect_in_container(&self, id: BoxId, rect: Rect) -> Rect {
        self.flat_transform(id, false)
            .map_or(rect, |own| project_rect(own, rect))
            .translate(self[id].rect.origin())
    }

    /// Likewise for all that it draws, with the planes inside it.
    #[inline]
    pub(crate) fn ink_in_container(&self, id: BoxId) -> Rect {
        let own = &self[id];
        if !own.preserves_3d() || self.is_plane(id) {
            return self.rect_in_container(id, own.ink);
        }
        let shift = own.rect.origin() - self.offset_in_container(id);
        let inks = self.planes(id).into_iter().filter_map(|each| {
            let Plane { matrix, offset, .. } = self.plane(each)?;
            Some(
                project_rect(Projection::flattened(&matrix), self[each].ink)
                    .translate(offset + shift),
            )
        });
        inks.reduce(Rect::union).unwrap_or_default()
    }
}
