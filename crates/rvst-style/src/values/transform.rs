//! Transform functions and the individual transform properties.

use super::LengthPercentage;

/// A 4×4 matrix in the order of `matrix3d()`: the translation is at 12, 13 and 14.
pub type Matrix = [f32; 16];

#[derive(Clone, Debug, PartialEq)]
pub enum TransformFunction {
    Translate(Translate),
    Scale(Scale),
    Rotate(Rotate),
    /// Degrees along x and y.
    Skew(f32, f32),
    /// The distance, which is infinite for `none`.
    Perspective(f32),
    Matrix(Box<Matrix>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Translate {
    pub x: LengthPercentage,
    pub y: LengthPercentage,
    pub z: f32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scale {
    pub x: f32,
    pub y: f32,
    pub z: f32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rotate {
    pub axis: [f32; 3],
    pub degrees: f32,
}

pub const IDENTITY: Matrix =
    [1.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0, 1.0];

/// The matrix that applies `inner` first and `outer` after it.
pub fn multiply(outer: &Matrix, inner: &Matrix) -> Matrix {
    let mut product = [0.0; 16];
    for (column, [x, y, z, w]) in product.as_chunks_mut().0.iter_mut().zip(inner.as_chunks().0) {
        let entry = |row: usize| {
            outer[row] * x + outer[row + 4] * y + outer[row + 8] * z + outer[row + 12] * w
        };
        *column = [entry(0), entry(1), entry(2), entry(3)];
    }
    product
}

/// A matrix that only moves.
pub fn translation(x: f32, y: f32, z: f32) -> Matrix {
    let mut matrix = IDENTITY;
    (matrix[12], matrix[13], matrix[14]) = (x, y, z);
    matrix
}

impl TransformFunction {
    /// The matrix, for a reference box of this size.
    pub fn to_matrix(&self, width: f32, height: f32) -> Matrix {
        let mut matrix = IDENTITY;
        match self {
            Self::Translate(Translate { x, y, z }) => {
                return translation(x.resolve(width), y.resolve(height), *z);
            }
            Self::Scale(Scale { x, y, z }) => (matrix[0], matrix[5], matrix[10]) = (*x, *y, *z),
            Self::Rotate(rotate) => return rotate.to_matrix(),
            Self::Skew(x, y) => {
                (matrix[4], matrix[1]) = (x.to_radians().tan(), y.to_radians().tan());
            }
            Self::Perspective(distance) => matrix[11] = -1.0 / distance.max(1.0),
            Self::Matrix(given) => return **given,
        }
        matrix
    }
}

impl Rotate {
    fn to_matrix(self) -> Matrix {
        let length = self.axis.iter().map(|each| each * each).sum::<f32>().sqrt();
        if length == 0.0 {
            return IDENTITY;
        }
        let [x, y, z] = self.axis.map(|each| each / length);
        // Quarter turns must be exact, or their edges would be drawn blurred.
        let exact = |value: f64| if value.abs() < 1e-12 { 0.0 } else { value as f32 };
        let (sin, cos) = f64::from(self.degrees).to_radians().sin_cos();
        let (sin, cos) = (exact(sin), exact(cos));
        let rest = 1.0 - cos;
        let mut matrix = IDENTITY;
        let diagonal = |part: f32| 1.0 + rest * (part * part - 1.0);
        matrix[0..3].copy_from_slice(&[
            diagonal(x),
            x * y * rest + z * sin,
            x * z * rest - y * sin,
        ]);
        matrix[4..7].copy_from_slice(&[
            x * y * rest - z * sin,
            diagonal(y),
            y * z * rest + x * sin,
        ]);
        matrix[8..11].copy_from_slice(&[
            x * z * rest + y * sin,
            y * z * rest - x * sin,
            diagonal(z),
        ]);
        matrix
    }
}
