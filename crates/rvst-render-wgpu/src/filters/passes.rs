//! The passes of the filter shader that one step of a graph takes.

use rvst_display_list::{Light, Lighting, PixelRect, Primitive, Step, Turbulence};
use rvst_render_cpu::blur::{Edges, grid_of, kernel};
use rvst_render_cpu::graph::noise::Lattice;
use rvst_render_cpu::graph::strides;

/// The cases of `apply` in the shader, in their order.
#[derive(Clone, Copy)]
pub(super) enum Operation {
    Offset,
    Flood,
    Tile,
    Shrink,
    Blur,
    Enlarge,
    Matrix,
    Table,
    Morphology,
    Convolve,
    Displace,
    Turbulence,
    Lighting,
    Blend,
    Composite,
    Arithmetic,
    Project,
}

/// One pass. Its first input is the result of the pass before it, if there is one.
pub(super) struct Pass {
    pub operation: Operation,
    pub arguments: Vec<[f32; 4]>,
    /// The size of its result.
    pub size: [u32; 2],
}

fn floats(numbers: [i32; 4]) -> [f32; 4] {
    numbers.map(|number| number as f32)
}

/// The edges of a rectangle, from the corner of `area`.
pub(super) fn within(rect: PixelRect, area: PixelRect) -> [i32; 4] {
    [rect.left - area.left, rect.top - area.top, rect.right - area.left, rect.bottom - area.top]
}

fn blur(sigmas: [f32; 2], area: PixelRect, edges: Edges) -> Vec<Pass> {
    let (whole, [across, down]) =
        ([area.width(), area.height()], sigmas.map(|it| grid_of(it) as i32));
    let grid = [across, down, area.left.rem_euclid(across), area.top.rem_euclid(down)];
    let size = [0, 1].map(|at| (whole[at] + grid[at + 2] as u32).div_ceil(grid[at] as u32));
    let along = |axis: usize| {
        let weights = kernel(sigmas[axis]);
        let (down, radius) = (axis as i32, weights.len() as i32 / 2);
        let head = floats([1 - down, down, radius, (edges == Edges::Mirrored).into()]);
        let arguments = [head].into_iter().chain(weights.into_iter().map(|it| [it; 4])).collect();
        Pass { operation: Operation::Blur, arguments, size }
    };
    let resize = |operation, size| Pass { operation, arguments: vec![floats(grid)], size };
    match (across, down) {
        (1, 1) => vec![along(0), along(1)],
        _ => vec![
            resize(Operation::Shrink, size),
            along(0),
            along(1),
            resize(Operation::Enlarge, whole),
        ],
    }
}

fn turbulence(own: &Turbulence, [left, top]: [f32; 2]) -> Vec<[f32; 4]> {
    let ([end_x, end_y], [width, height]) = own.stitch.unwrap_or_default();
    let head = [
        [own.origin[0] - left, own.origin[1] - top, own.frequency[0], own.frequency[1]],
        [own.octaves as f32, own.is_fractal.into(), 0.0, 0.0],
        floats([end_x, end_y, width, height]),
    ];
    let Lattice { shuffle, gradients } = Lattice::new(own.seed);
    let cells = shuffle.into_iter().zip(gradients).flat_map(|(at, [x, y])| [[at.into(); 4], x, y]);
    head.into_iter().chain(cells).collect()
}

fn lighting(own: &Lighting, [left, top]: [f32; 2]) -> Vec<[f32; 4]> {
    let (source, aim, cone_cosine) = match own.light {
        Light::Distant([x, y, z]) => ([x, y, z, 0.0], [0.0; 4], 0.0),
        Light::Point([x, y, z]) => ([x - left, y - top, z, 1.0], [0.0; 4], 0.0),
        Light::Spot { position: [x, y, z], direction: [a, b, c], exponent, cone_cosine } => {
            ([x - left, y - top, z, 2.0], [a, b, c, exponent], cone_cosine)
        }
    };
    let ([r, g, b], exponent) = (own.color, own.specular_exponent.unwrap_or(0.0));
    vec![[own.surface_scale, own.constant, exponent, 0.0], [r, g, b, cone_cosine], source, aim]
}

/// `area` is what the textures hold of the graph's pixels.
pub(super) fn passes(step: &Step, area: PixelRect, edges: Edges) -> Vec<Pass> {
    let (size, corner) = ([area.width(), area.height()], [area.left as f32, area.top as f32]);
    let (operation, arguments) = match &step.primitive {
        Primitive::Blur(sigmas) => return blur(*sigmas, area, edges),
        Primitive::Morphology { radii: [0, 0], .. } | Primitive::Draw(_) => {
            (Operation::Offset, Vec::new())
        }
        Primitive::Morphology { radii: [x, y], dilates } => {
            let pass = |(x, y)| {
                let arguments = vec![floats([x, y, (*dilates).into(), 0])];
                Pass { operation: Operation::Morphology, arguments, size }
            };
            let across = strides(*x).map(|stride| (stride, 0));
            return across.chain(strides(*y).map(|stride| (0, stride))).map(pass).collect();
        }
        Primitive::Matrix(matrix) => {
            (Operation::Matrix, (0..5).map(|column| matrix.map(|row| row[column])).collect())
        }
        Primitive::Table(table) => {
            (Operation::Table, table.map(|levels| levels.map(|it| f32::from(it) / 255.0)).into())
        }
        Primitive::Offset([x, y]) => (Operation::Offset, vec![floats([*x, *y, 0, 0])]),
        Primitive::Flood(color) => (Operation::Flood, vec![color.premultiply().components]),
        Primitive::Tile(tile) if tile.is_empty() => (Operation::Flood, Vec::new()),
        Primitive::Tile(tile) => (Operation::Tile, vec![floats(within(*tile, area))]),
        Primitive::Blend(mode) => (Operation::Blend, vec![[f32::from(*mode as u8); 4]]),
        Primitive::Composite(factors) => (Operation::Composite, vec![*factors]),
        Primitive::Arithmetic(factors) => (Operation::Arithmetic, vec![*factors]),
        Primitive::Convolve(own) => {
            let head = [
                floats([own.order[0], own.order[1], own.target[0], own.target[1]]),
                [own.bias, f32::from(own.edge_mode as u8), own.preserves_alpha.into(), 0.0],
            ];
            let weights = own.weights.iter().map(|&weight| [weight; 4]);
            (Operation::Convolve, head.into_iter().chain(weights).collect())
        }
        Primitive::Displace { scale: [x, y], channels } => {
            (Operation::Displace, vec![[*x, *y, channels[0] as f32, channels[1] as f32]])
        }
        Primitive::Turbulence(own) => (Operation::Turbulence, turbulence(own, corner)),
        Primitive::Lighting(own) => (Operation::Lighting, lighting(own, corner)),
    };
    vec![Pass { operation, arguments, size }]
}
