//! CSS filter functions as the display list's filters.

use rvst_style::ComputedStyle;
use rvst_style::values::Filter as Css;

use rvst_display_list::{Filter, FilterGraph, PixelRect, Primitive, Step};

type Matrix = [[f32; 5]; 4];

const LUMINANCE: [f32; 3] = [0.2126, 0.7152, 0.0722];
pub(crate) const LUMINANCE_TO_ALPHA: Matrix =
    [[0.0; 5], [0.0; 5], [0.0; 5], [LUMINANCE[0], LUMINANCE[1], LUMINANCE[2], 0.0, 0.0]];
const SEPIA: [[f32; 3]; 3] = [[0.393, 0.769, 0.189], [0.349, 0.686, 0.168], [0.272, 0.534, 0.131]];
const HUE_GREY: [f32; 3] = [0.213, 0.715, 0.072];
const HUE_SINE: [[f32; 3]; 3] =
    [[-0.213, -0.715, 0.928], [0.143, 0.140, -0.283], [-0.787, 0.715, 0.072]];

/// A matrix that leaves alpha alone, from the factor of each colour channel and one offset.
fn on_colours(factor: impl Fn(usize, usize) -> f32, offset: f32) -> Matrix {
    let row = |row: usize| [factor(row, 0), factor(row, 1), factor(row, 2), 0.0, offset];
    [row(0), row(1), row(2), [0.0, 0.0, 0.0, 1.0, 0.0]]
}

fn unit(row: usize, column: usize) -> f32 {
    f32::from(row == column)
}

fn linear(slope: f32, offset: f32) -> Matrix {
    on_colours(|row, column| unit(row, column) * slope, offset)
}

pub(crate) fn saturate(amount: f32) -> Matrix {
    on_colours(|row, column| LUMINANCE[column] * (1.0 - amount) + unit(row, column) * amount, 0.0)
}

pub(crate) fn hue_rotate(degrees: f32) -> Matrix {
    let (sin, cos) = degrees.to_radians().sin_cos();
    on_colours(
        |row, column| {
            HUE_GREY[column] * (1.0 - cos) + unit(row, column) * cos + HUE_SINE[row][column] * sin
        },
        0.0,
    )
}

/// Makes brightness the alpha, as a luminance mask needs. Draw over black first.
pub(crate) fn luminance_to_alpha(linear: bool) -> Filter {
    let matrix = Box::new(LUMINANCE_TO_ALPHA);
    if !linear {
        return Filter::Matrix(matrix);
    }
    let step = Step {
        primitive: Primitive::Matrix(matrix),
        inputs: [0; 2],
        region: PixelRect::EVERYWHERE,
        linear,
    };
    Filter::Graph(
        FilterGraph { space: peniko::kurbo::Affine::IDENTITY, steps: [step].into() }.into(),
    )
}

fn convert_one(function: &Css, style: &ComputedStyle, zoom: f32) -> Option<Filter> {
    Some(Filter::Matrix(Box::new(match *function {
        Css::Url(_) => return None,
        Css::Blur(sigma) => return (sigma > 0.0).then_some(Filter::Blur(sigma * zoom)),
        Css::DropShadow(shadow) => {
            let [x, y, sigma] = [shadow.x, shadow.y, shadow.blur].map(|length| length * zoom);
            return Some(Filter::DropShadow {
                x,
                y,
                sigma,
                color: style.resolve(&shadow.color).to_paint(),
            });
        }
        Css::Brightness(amount) => linear(amount, 0.0),
        Css::Contrast(amount) => linear(amount, (1.0 - amount) / 2.0),
        Css::Invert(amount) => linear(1.0 - 2.0 * amount.min(1.0), amount.min(1.0)),
        Css::Grayscale(amount) => saturate(1.0 - amount.min(1.0)),
        Css::Saturate(amount) => saturate(amount),
        Css::HueRotate(degrees) => hue_rotate(degrees),
        Css::Sepia(amount) => {
            let amount = amount.min(1.0);
            on_colours(
                |row, column| SEPIA[row][column] * amount + unit(row, column) * (1.0 - amount),
                0.0,
            )
        }
        Css::Opacity(amount) => {
            let mut matrix = linear(1.0, 0.0);
            matrix[3][3] = amount.min(1.0);
            matrix
        }
    })))
}

/// Converts the functions of a chain, without any `url()`. `zoom` is device pixels to a CSS pixel.
pub fn convert(chain: &[Css], style: &ComputedStyle, zoom: f32) -> Vec<Filter> {
    chain.iter().filter_map(|function| convert_one(function, style, zoom)).collect()
}
