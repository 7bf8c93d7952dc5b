//! Filters whose steps may each read any earlier result, as SVG's do.
//!
//! <https://drafts.fxtf.org/filter-effects/#FilterPrimitivesOverview>

use std::sync::Arc;

use peniko::kurbo::Affine;
use peniko::{Color, Mix};

use crate::{Filter, Item, PixelRect};

/// Steps that work on pixels of their own, which turn with what is filtered.
#[derive(Clone, Debug, PartialEq)]
pub struct FilterGraph {
    /// From those pixels to the device's.
    pub space: Affine,
    /// The result of the last is shown.
    pub steps: Arc<[Step]>,
}

/// One step of a graph. Every result is kept as premultiplied sRGB.
#[derive(Clone, Debug, PartialEq)]
pub struct Step {
    /// What it does.
    pub primitive: Primitive,
    /// What it reads: 0 is the source, and `n` the result of the `n`th step. A primitive with one
    /// input has it twice.
    pub inputs: [usize; 2],
    /// Its result is clear outside this.
    pub region: PixelRect,
    /// Whether it reckons in linear light. Blurs, tables and what only moves pixels ignore this.
    pub linear: bool,
}

/// The operations of a graph. Lengths are its pixels.
#[derive(Clone, Debug, PartialEq)]
#[allow(missing_docs, reason = "the fields are named as in the standard")]
pub enum Primitive {
    /// A Gaussian blur, by its standard deviation across and down.
    Blur([f32; 2]),
    /// As [`Filter::Matrix`].
    Matrix(Box<[[f32; 5]; 4]>),
    /// What each level of each straight channel becomes.
    Table(Box<[[u8; 4]; 256]>),
    /// Moves its input.
    Offset([i32; 2]),
    /// One colour.
    Flood(Color),
    /// Blends the first input over the second.
    Blend(Mix),
    /// Porter and Duff: `a × (k0 + k1 × b's alpha) + b × (k2 + k3 × a's alpha)`.
    Composite([f32; 4]),
    /// `k0 × a × b + k1 × a + k2 × b + k3`.
    Arithmetic([f32; 4]),
    /// The greatest or the least of each channel nearby.
    Morphology { radii: [i32; 2], dilates: bool },
    /// A weighted sum of the pixels nearby.
    Convolve(Box<Kernel>),
    /// Moves the pixels of the first input by two channels of the second.
    Displace { scale: [f32; 2], channels: [usize; 2] },
    /// Perlin noise.
    Turbulence(Box<Turbulence>),
    /// Lights a surface whose height is the input's alpha.
    Lighting(Box<Lighting>),
    /// Repeats this part of its input.
    Tile(PixelRect),
    /// A picture.
    Draw(Vec<Item>),
}

/// What a kernel finds outside its step's region.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "they are the values of `edgeMode`")]
pub enum EdgeMode {
    None,
    Duplicate,
    Wrap,
}

/// The settings of `feConvolveMatrix`.
#[derive(Clone, Debug, PartialEq)]
#[allow(missing_docs, reason = "the fields are named as in the standard")]
pub struct Kernel {
    pub order: [i32; 2],
    pub target: [i32; 2],
    /// Row by row as they lie on the picture, and already divided.
    pub weights: Vec<f32>,
    pub bias: f32,
    pub edge_mode: EdgeMode,
    pub preserves_alpha: bool,
}

impl Kernel {
    /// The most weights that a kernel may have.
    pub const MAX_WEIGHTS: usize = 961;
}

/// The settings of `feTurbulence`.
#[derive(Clone, Debug, PartialEq)]
#[allow(missing_docs, reason = "the fields are named as in the standard")]
pub struct Turbulence {
    /// Where the noise has its origin.
    pub origin: [f32; 2],
    pub frequency: [f32; 2],
    pub octaves: u32,
    pub seed: i32,
    pub is_fractal: bool,
    /// The cell at which the lattice wraps round, and by how many cells, if tiles are stitched.
    pub stitch: Option<([i32; 2], [i32; 2])>,
}

/// The settings of `feDiffuseLighting` and `feSpecularLighting`.
#[derive(Clone, Debug, PartialEq)]
#[allow(missing_docs, reason = "the fields are named as in the standard")]
pub struct Lighting {
    pub light: Light,
    /// In the step's colour space.
    pub color: [f32; 3],
    pub surface_scale: f32,
    pub constant: f32,
    /// None for diffuse light.
    pub specular_exponent: Option<f32>,
}

/// A source of light.
#[derive(Clone, Copy, Debug, PartialEq)]
#[allow(missing_docs, reason = "the fields name themselves")]
pub enum Light {
    /// The unit vector towards it.
    Distant([f32; 3]),
    /// Its position.
    Point([f32; 3]),
    Spot {
        position: [f32; 3],
        direction: [f32; 3],
        exponent: f32,
        cone_cosine: f32,
    },
}

impl Primitive {
    /// The first input over the second.
    pub const OVER: Self = Self::Composite([1.0, 0.0, 1.0, -1.0]);
    /// The widest morphology, as in Chromium.
    pub const MAX_RADIUS: i32 = 256;

    /// Whether it makes a picture from nothing.
    pub fn is_generator(&self) -> bool {
        matches!(self, Self::Flood(_) | Self::Turbulence(_) | Self::Draw(_))
    }

    /// How many pixels away it can carry a change.
    fn reach(&self) -> i32 {
        match self {
            Self::Blur([x, y]) => Filter::blur_reach(x.max(*y)),
            Self::Offset([x, y]) => x.saturating_abs().max(y.saturating_abs()),
            Self::Morphology { radii: [x, y], .. } => *x.max(y),
            Self::Convolve(kernel) if kernel.edge_mode == EdgeMode::Wrap => Filter::MAX_REACH,
            Self::Convolve(kernel) => kernel.order[0].max(kernel.order[1]),
            Self::Displace { scale: [x, y], .. } => (x.abs().max(y.abs()) / 2.0 + 2.0) as i32,
            Self::Lighting(_) => 1,
            Self::Tile(_) => Filter::MAX_REACH,
            _ => 0,
        }
        .min(Filter::MAX_REACH)
    }

    /// Whether it may draw far from anything in its inputs.
    fn fills_its_region(&self) -> bool {
        match self {
            Self::Matrix(matrix) => matrix[3][4] > 0.0,
            Self::Table(table) => table[0][3] > 0,
            Self::Arithmetic(factors) => factors[3] > 0.0,
            Self::Convolve(kernel) => kernel.bias > 0.0,
            Self::Lighting(_) | Self::Tile(_) => true,
            other => other.is_generator(),
        }
    }
}

impl Step {
    /// Adds the steps that do to the last result what a filter function does.
    pub fn append(steps: &mut Vec<Self>, function: &Filter) {
        let source = steps.len();
        let mut add = |primitive, first: Option<usize>| {
            let inputs = [first.unwrap_or(steps.len()), steps.len()];
            steps.push(Self { primitive, inputs, region: PixelRect::EVERYWHERE, linear: false });
        };
        match function {
            Filter::Blur(sigma) => add(Primitive::Blur([*sigma; 2]), None),
            Filter::Matrix(matrix) => add(Primitive::Matrix(matrix.clone()), None),
            Filter::DropShadow { x, y, sigma, color } => {
                add(Primitive::Matrix(Self::tint(*color)), None);
                add(Primitive::Offset([*x, *y].map(Filter::whole_offset)), None);
                add(Primitive::Blur([*sigma; 2]), None);
                add(Primitive::OVER, Some(source));
            }
            Filter::Graph(graph) => steps.extend(graph.steps.iter().map(|step| Self {
                inputs: step.inputs.map(|input| source + input),
                ..step.clone()
            })),
        }
    }

    /// The matrix that keeps only the alpha, and gives it a colour.
    pub fn tint(color: Color) -> Box<[[f32; 5]; 4]> {
        let [r, g, b, a] = color.components;
        let constant = |level| [0.0, 0.0, 0.0, 0.0, level];
        Box::new([constant(r), constant(g), constant(b), [0.0, 0.0, 0.0, a, 0.0]])
    }
}

impl FilterGraph {
    /// Works a figure out for each result in turn, and gives the last.
    fn fold<T: Copy>(&self, source: T, next: impl Fn(&Step, [T; 2]) -> T) -> T {
        let mut results = vec![source];
        for step in self.steps.iter() {
            results.push(next(step, step.inputs.map(|input| results[input])));
        }
        results[self.steps.len()]
    }

    /// Whether its pixels are the device's, only moved.
    pub fn is_upright(&self) -> bool {
        self.space.as_coeffs()[..4] == [1.0, 0.0, 0.0, 1.0]
    }

    pub(crate) fn reach(&self) -> i32 {
        let reach = self.fold(0, |step, [a, b]| match step.primitive.is_generator() {
            true => 0,
            false => (a.max(b) + step.primitive.reach()).min(Filter::MAX_REACH),
        });
        if self.is_upright() { reach } else { reach * 3 / 2 + 2 }
    }

    /// The part of its own pixels that holds all that any step reads or makes.
    pub fn extent(&self) -> PixelRect {
        self.steps.iter().fold(PixelRect::default(), |all, step| all.union(step.region))
    }

    /// The device pixels that it may touch, given those that its source does.
    pub(crate) fn bounds(&self, source: PixelRect) -> PixelRect {
        let own = self.fold(source.transformed(self.space.inverse()), |step, [a, b]| {
            match step.primitive.fills_its_region() {
                true => step.region,
                false => a.union(b).inflate(step.primitive.reach()).intersect(step.region),
            }
        });
        own.transformed(self.space)
    }
}

/// From a level of sRGB to one of linear light, both from zero to one.
pub fn to_linear(level: f32) -> f32 {
    if level <= 0.04045 { level / 12.92 } else { ((level + 0.055) / 1.055).powf(2.4) }
}

/// The way back.
pub fn from_linear(level: f32) -> f32 {
    if level <= 0.003_130_8 { level * 12.92 } else { 1.055 * level.powf(1.0 / 2.4) - 0.055 }
}
