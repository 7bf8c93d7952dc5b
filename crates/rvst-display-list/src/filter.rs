//! The three primitives that every CSS filter function comes down to.

use peniko::Color;

/// A step in a filter chain. Lengths are device pixels.
#[derive(Clone, Debug, PartialEq)]
pub enum Filter {
    /// A Gaussian blur of this standard deviation.
    Blur(f32),
    /// Rows for red, green, blue and alpha, each of four factors and an offset, on straight colour.
    Matrix(Box<[[f32; 5]; 4]>),
    /// A blurred, tinted copy behind the content.
    #[allow(missing_docs, reason = "the fields name themselves")]
    DropShadow { x: f32, y: f32, sigma: f32, color: Color },
}

impl Filter {
    /// The widest blur; a wider one looks much the same and needs far more memory.
    pub const MAX_SIGMA: f32 = 250.0;
    /// The farthest that a drop shadow is moved.
    pub const MAX_OFFSET: f32 = 1000.0;

    /// How many pixels away a chain can carry a change.
    pub fn reach(chain: &[Self]) -> i32 {
        let blur = |sigma: f32| (sigma.clamp(0.0, Self::MAX_SIGMA) * 3.25).ceil() as i32 + 2;
        let reach = chain.iter().map(|filter| match filter {
            Self::Blur(sigma) => blur(*sigma),
            Self::Matrix(_) => 0,
            Self::DropShadow { x, y, sigma, .. } => {
                blur(*sigma) + x.abs().max(y.abs()).min(Self::MAX_OFFSET).ceil() as i32
            }
        });
        reach.fold(0, |sum, each| (sum + each).min(2000))
    }
}
