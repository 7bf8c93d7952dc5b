//! Interpolates matrices by taking them apart into translation, rotation, skew and scale.

use super::Weights;
use crate::values::{IDENTITY, Matrix, multiply};

type Vector = [f32; 3];

struct Parts {
    /// The bottom row of the perspective factor.
    perspective: [f32; 4],
    translation: Vector,
    /// A quaternion: x, y, z, w.
    rotation: [f32; 4],
    /// xy, xz and yz.
    skew: Vector,
    scale: Vector,
}

fn dot(a: &[f32], b: &[f32]) -> f32 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn cross(a: Vector, b: Vector) -> Vector {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

fn decompose(matrix: &Matrix) -> Option<Parts> {
    let matrix = matrix.map(|value| value / matrix[15]);
    let mut axes: [Vector; 3] = [0, 4, 8].map(|at| [matrix[at], matrix[at + 1], matrix[at + 2]]);
    let translation = [matrix[12], matrix[13], matrix[14]];
    let duals = [cross(axes[1], axes[2]), cross(axes[2], axes[0]), cross(axes[0], axes[1])];
    let determinant = dot(&axes[0], &duals[0]);
    if !determinant.is_normal() {
        return None;
    }
    let row = [0, 1, 2].map(|at| {
        dot(&duals.map(|dual| dual[at]), &[matrix[3], matrix[7], matrix[11]]) / determinant
    });
    let perspective = [row[0], row[1], row[2], 1.0 - dot(&row, &translation)];

    // Gram-Schmidt leaves the rotation, and yields the skews and scales on its way.
    let (mut skew, mut scale) = ([0.0; 3], [0.0; 3]);
    for axis in 0..3 {
        for earlier in 0..axis {
            let along = dot(&axes[earlier], &axes[axis]);
            axes[axis] = std::array::from_fn(|at| axes[axis][at] - along * axes[earlier][at]);
            skew[axis + earlier - 1] = along;
        }
        scale[axis] = dot(&axes[axis], &axes[axis]).sqrt();
        axes[axis] = axes[axis].map(|value| value / scale[axis]);
    }
    if determinant < 0.0 {
        // A mirror image flips one axis, so that a flat transform stays flat.
        let flipped = usize::from(axes[0][0] >= axes[1][1]);
        scale[flipped] = -scale[flipped];
        axes[flipped] = axes[flipped].map(|value| -value);
        let along_flipped = if flipped == 0 { [0, 1] } else { [2, 2] };
        skew = std::array::from_fn(
            |at| if along_flipped.contains(&at) { -skew[at] } else { skew[at] },
        );
    }
    let skew = [skew[0] / scale[1], skew[1] / scale[2], skew[2] / scale[2]];
    Some(Parts { perspective, translation, rotation: quaternion(axes), skew, scale })
}

fn quaternion([x, y, z]: [Vector; 3]) -> [f32; 4] {
    // Each row is the quaternion times four of one component; the largest is the most exact.
    let rows = [
        [1.0 + x[0] - y[1] - z[2], x[1] + y[0], x[2] + z[0], y[2] - z[1]],
        [x[1] + y[0], 1.0 - x[0] + y[1] - z[2], y[2] + z[1], z[0] - x[2]],
        [x[2] + z[0], y[2] + z[1], 1.0 - x[0] - y[1] + z[2], x[1] - y[0]],
        [y[2] - z[1], z[0] - x[2], x[1] - y[0], 1.0 + x[0] + y[1] + z[2]],
    ];
    let best = (0..4).max_by(|&a, &b| rows[a][a].total_cmp(&rows[b][b])).unwrap_or(3);
    let length = dot(&rows[best], &rows[best]).sqrt();
    rows[best].map(|value| value / length)
}

fn slerp(from: [f32; 4], to: [f32; 4], progress: f32) -> [f32; 4] {
    let cosine = dot(&from, &to);
    let angle = cosine.abs().min(1.0).acos();
    if angle < 1e-4 {
        return from;
    }
    let first = ((1.0 - progress) * angle).sin() / angle.sin();
    let second = (progress * angle).sin() / angle.sin() * cosine.signum();
    std::array::from_fn(|at| from[at] * first + to[at] * second)
}

fn recompose(
    Parts { perspective, translation, rotation: [x, y, z, w], skew, scale }: Parts,
) -> Matrix {
    let mut projection = IDENTITY;
    [projection[3], projection[7], projection[11], projection[15]] = perspective;
    let rigid = [
        [1.0 - 2.0 * (y * y + z * z), 2.0 * (x * y + z * w), 2.0 * (x * z - y * w), 0.0],
        [2.0 * (x * y - z * w), 1.0 - 2.0 * (x * x + z * z), 2.0 * (y * z + x * w), 0.0],
        [2.0 * (x * z + y * w), 2.0 * (y * z - x * w), 1.0 - 2.0 * (x * x + y * y), 0.0],
        [translation[0], translation[1], translation[2], 1.0],
    ];
    let mut stretch = IDENTITY;
    [stretch[0], stretch[5], stretch[10]] = scale;
    [stretch[4], stretch[8], stretch[9]] =
        [skew[0] * scale[1], skew[1] * scale[2], skew[2] * scale[2]];
    multiply(&multiply(&projection, &std::array::from_fn(|at| rigid[at / 4][at % 4])), &stretch)
}

/// None if either matrix flattens space, and so has no parts.
pub(super) fn mix_matrices(from: &Matrix, to: &Matrix, weights: Weights) -> Option<Matrix> {
    let Weights::At(progress) = weights else { return Some(multiply(from, to)) };
    let (from, to) = (decompose(from)?, decompose(to)?);
    let mix = |from: Vector, to: Vector| std::array::from_fn(|at| weights.number(from[at], to[at]));
    Some(recompose(Parts {
        perspective: std::array::from_fn(|at| {
            weights.number(from.perspective[at], to.perspective[at])
        }),
        translation: mix(from.translation, to.translation),
        rotation: slerp(from.rotation, to.rotation, progress),
        skew: mix(from.skew, to.skew),
        scale: mix(from.scale, to.scale),
    }))
}
