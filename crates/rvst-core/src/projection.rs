//! A transform of the plane that may foreshorten it.

use std::ops::Mul;

use crate::Rect;

/// What is nearer to the eye than this, by its homogeneous coordinate, is cut off.
const NEAREST: f64 = 1e-5;
/// Stands in for the horizon.
const FAR: f64 = 1e6;

/// The rows of a matrix that takes `(x, y, 1)` to homogeneous coordinates.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Projection(pub [[f64; 3]; 3]);

impl Projection {
    /// Changes nothing.
    pub const IDENTITY: Self = Self::translation(0.0, 0.0);

    /// Only moves.
    pub const fn translation(x: f64, y: f64) -> Self {
        Self::affine([1.0, 0.0, 0.0, 1.0, x, y])
    }

    /// From the numbers of CSS's `matrix()`.
    pub const fn affine([a, b, c, d, x, y]: [f64; 6]) -> Self {
        Self([[a, c, x], [b, d, y], [0.0, 0.0, 1.0]])
    }

    /// What a matrix in the order of `matrix3d()` does to the plane, as seen from the front.
    pub fn flattened(matrix: &[f32; 16]) -> Self {
        Self([0, 1, 3].map(|row| [0, 4, 12].map(|column| matrix[column + row].into())))
    }

    /// The numbers of `matrix()`, if it keeps parallel lines parallel and lies before the eye.
    pub fn as_affine(self) -> Option<[f64; 6]> {
        let [[a, c, x], [b, d, y], [p, q, w]] = self.0;
        (p.abs() < 1e-9 && q.abs() < 1e-9 && w > NEAREST)
            .then(|| [a, b, c, d, x, y].map(|it| it / w))
    }

    /// The affine transform that is most like it around a point.
    pub fn tangent_at(self, x: f64, y: f64) -> [f64; 6] {
        let ([[a, c, _], [b, d, _], [p, q, _]], [u, v, w]) = (self.0, self.homogeneous([x, y]));
        let w = w.max(NEAREST);
        let (u, v) = (u / w, v / w);
        let [a, b, c, d] = [a - p * u, b - p * v, c - q * u, d - q * v].map(|it| it / w);
        [a, b, c, d, u - a * x - c * y, v - b * x - d * y]
    }

    fn cofactor(self, row: usize, column: usize) -> f64 {
        let at = |down: usize, across: usize| self.0[(row + down) % 3][(column + across) % 3];
        at(1, 1) * at(2, 2) - at(1, 2) * at(2, 1)
    }

    /// Negative if it mirrors, and zero if it shows the plane edge on.
    pub fn determinant(self) -> f64 {
        (0..3).map(|column| self.0[0][column] * self.cofactor(0, column)).sum()
    }

    /// The reverse, if there is one.
    pub fn inverse(self) -> Option<Self> {
        let determinant =
            Some(self.determinant()).filter(|it| it.is_finite() && it.abs() > 1e-12)?;
        Some(Self(
            [0, 1, 2].map(|row| [0, 1, 2].map(|column| self.cofactor(column, row) / determinant)),
        ))
    }

    #[inline]
    fn homogeneous(self, [x, y]: [f64; 2]) -> [f64; 3] {
        self.0.map(|row| row[0] * x + row[1] * y + row[2])
    }

    /// Where a point goes, unless that is behind the eye.
    #[inline]
    pub fn apply(self, point: [f64; 2]) -> Option<[f64; 2]> {
        let [x, y, w] = self.homogeneous(point);
        (w >= NEAREST).then(|| [x / w, y / w])
    }

    /// The bounds of what can be seen of a rectangle.
    pub fn bounds(self, rect: Rect) -> Rect {
        let [left, top, right, bottom] =
            [rect.x, rect.y, rect.right(), rect.bottom()].map(f64::from);
        let corners = [[left, top], [right, top], [right, bottom], [left, bottom]]
            .map(|corner| self.homogeneous(corner));
        let (mut least, mut most) = ([FAR; 2], [-FAR; 2]);
        for (index, from) in corners.into_iter().enumerate() {
            let to = corners[(index + 1) % 4];
            let share = (NEAREST - from[2]) / (to[2] - from[2]);
            let cut = (0.0..=1.0)
                .contains(&share)
                .then(|| [0, 1, 2].map(|at| from[at] + (to[at] - from[at]) * share));
            for point in cut.into_iter().chain((from[2] >= NEAREST).then_some(from)) {
                let seen = [0, 1].map(|at| (point[at] / point[2]).clamp(-FAR, FAR));
                least = [0, 1].map(|at| least[at].min(seen[at]));
                most = [0, 1].map(|at| most[at].max(seen[at]));
            }
        }
        if least[0] > most[0] {
            return Rect::default();
        }
        Rect::from_edges(least[0] as f32, least[1] as f32, most[0] as f32, most[1] as f32)
    }
}

impl Mul for Projection {
    type Output = Self;

    fn mul(self, inner: Self) -> Self {
        Self(self.0.map(|row| {
            [0, 1, 2].map(|column| (0..3).map(|at| row[at] * inner.0[at][column]).sum())
        }))
    }
}
