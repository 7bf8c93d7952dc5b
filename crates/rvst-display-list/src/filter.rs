//! The three primitives that every CSS filter function comes down to, and SVG's graphs.

use peniko::Color;
use peniko::kurbo::Vec2;

use crate::{FilterGraph, PixelRect};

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
    /// A graph, which is the only step of its chain.
    Graph(Box<FilterGraph>),
}

impl Filter {
    /// The widest blur; a wider one looks much the same and needs far more memory.
    pub const MAX_SIGMA: f32 = 250.0;
    /// The farthest that a drop shadow is moved.
    pub const MAX_OFFSET: f32 = 1000.0;
    /// The farthest that a chain carries anything.
    pub(crate) const MAX_REACH: i32 = 2000;

    /// An offset on whole pixels.
    pub fn whole_offset(by: f32) -> i32 {
        by.clamp(-Self::MAX_OFFSET, Self::MAX_OFFSET).round() as i32
    }

    /// How many pixels away a blur can carry a change.
    pub fn blur_reach(sigma: f32) -> i32 {
        (sigma.clamp(0.0, Self::MAX_SIGMA) * 3.25).ceil() as i32 + 2
    }

    /// How many pixels away a chain can carry a change.
    pub fn reach(chain: &[Self]) -> i32 {
        let reach = chain.iter().map(|filter| match filter {
            Self::Blur(sigma) => Self::blur_reach(*sigma),
            Self::Matrix(_) => 0,
            Self::DropShadow { x, y, sigma, .. } => {
                Self::blur_reach(*sigma) + x.abs().max(y.abs()).min(Self::MAX_OFFSET).ceil() as i32
            }
            Self::Graph(graph) => graph.reach(),
        });
        reach.fold(0, |sum, each| (sum + each).min(Self::MAX_REACH))
    }

    /// The pixels that a chain may touch, given those that its source does.
    pub(crate) fn bounds(chain: &[Self], source: PixelRect) -> PixelRect {
        match chain {
            [Self::Graph(graph)] => graph.bounds(source),
            _ => source.inflate(Self::reach(chain)),
        }
    }

    pub(crate) fn translated(&self, by: Vec2) -> Self {
        let mut moved = self.clone();
        if let Self::Graph(graph) = &mut moved {
            graph.space = graph.space.then_translate(by);
        }
        moved
    }
}
