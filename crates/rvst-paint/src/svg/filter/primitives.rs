//! The steps that each filter primitive comes to.
//!
//! <https://drafts.fxtf.org/filter-effects/#FilterPrimitivesOverview>

use peniko::Color;
use rvst_core::NodeId;
use rvst_display_list::{
    EdgeMode, Filter, Kernel, ListBuilder, PixelRect, Primitive, Step, Turbulence, from_linear,
    to_linear,
};
use rvst_style::ComputedStyle;
use rvst_style::values::{BlendMode, Color as CssColor, Keyword};
use rvst_tree::Element;

use super::{Output, Reader, color, number, numbers, pair};
use crate::boxes::effects::blend_mode;
use crate::images::Sampling;
use crate::svg::attributes;

/// Later octaves are too faint to change a pixel.
const MAX_OCTAVES: f64 = 9.0;
/// How much of a picture is drawn around the origin of the graph's pixels, each way.
const PICTURE_REACH: i32 = 30_000;

fn flood_color(style: &ComputedStyle) -> Color {
    style.resolve(&style.shape.flood_color).to_paint().multiply_alpha(style.shape.flood_opacity)
}

fn composite(element: &Element) -> Primitive {
    Primitive::Composite(match element.attribute_named("operator").unwrap_or_default() {
        "in" => [0.0, 1.0, 0.0, 0.0],
        "out" => [1.0, -1.0, 0.0, 0.0],
        "atop" => [0.0, 1.0, 1.0, -1.0],
        "xor" => [1.0, -1.0, 1.0, -1.0],
        "lighter" => [1.0, 0.0, 1.0, 0.0],
        "arithmetic" => {
            return Primitive::Arithmetic(
                ["k1", "k2", "k3", "k4"].map(|it| number(element, it, 0.0) as f32),
            );
        }
        _ => return Primitive::OVER,
    })
}

fn kernel(element: &Element) -> Option<Kernel> {
    let order = pair(element, "order", 3.0).map(|it| it.clamp(0.0, 1e4) as i32);
    let (weights, count) = (numbers(element, "kernelMatrix"), (order[0] * order[1]) as usize);
    let target = [("targetX", order[0]), ("targetY", order[1])]
        .map(|(name, size)| number(element, name, (size / 2).into()) as i32);
    let is_valid = weights.len() == count && (0..2).all(|at| (0..order[at]).contains(&target[at]));
    let divisors = [number(element, "divisor", 0.0), weights.iter().sum()];
    let divisor = divisors.into_iter().find(|&it| it != 0.0).unwrap_or(1.0);
    (is_valid && count <= Kernel::MAX_WEIGHTS).then(|| Kernel {
        order,
        target,
        weights: weights.iter().rev().map(|weight| (weight / divisor) as f32).collect(),
        bias: number(element, "bias", 0.0) as f32,
        edge_mode: match element.attribute_named("edgeMode") {
            Some("none") => EdgeMode::None,
            Some("wrap") => EdgeMode::Wrap,
            _ => EdgeMode::Duplicate,
        },
        preserves_alpha: element.attribute_named("preserveAlpha") == Some("true"),
    })
}

impl Reader<'_, '_> {
    /// Adds the steps of an element, unless it is no primitive.
    pub(super) fn primitive(
        &mut self,
        node: NodeId,
        element: &Element,
        style: &ComputedStyle,
    ) -> Option<Output> {
        let (name, document) = (&*element.name, self.painter.page.document);
        let parts =
            document.children(node).filter_map(|child| document.element(child).map(|it| &**it));
        let inputs: Vec<Output> = match name {
            "feFlood" | "feImage" | "feTurbulence" => Vec::new(),
            "feBlend" | "feComposite" | "feDisplacementMap" => {
                vec![self.input(element, "in"), self.input(element, "in2")]
            }
            "feMerge" => {
                let nodes =
                    parts.filter(|it| &*it.name == "feMergeNode").take(super::MAX_PRIMITIVES);
                let inputs: Vec<_> = nodes.map(|it| self.input(it, "in")).collect();
                self.set_region(element, &inputs);
                let under = self.nothing();
                return Some(
                    inputs.iter().fold(under, |under, &it| self.add(Primitive::OVER, [it, under])),
                );
            }
            "feColorMatrix"
            | "feComponentTransfer"
            | "feConvolveMatrix"
            | "feDiffuseLighting"
            | "feDropShadow"
            | "feGaussianBlur"
            | "feMorphology"
            | "feOffset"
            | "feSpecularLighting"
            | "feTile" => vec![self.input(element, "in")],
            _ => return None,
        };
        self.set_region(element, if name == "feTile" { &[] } else { &inputs });
        let inputs @ [first, second] =
            [inputs.first(), inputs.last()].map(|it| it.copied().unwrap_or(self.source));
        let primitive = match name {
            "feGaussianBlur" => return Some(self.blur(first, pair(element, "stdDeviation", 0.0))),
            "feDropShadow" => {
                let tinted =
                    self.add_in_srgb(Primitive::Matrix(Step::tint(flood_color(style))), first);
                let moved = self
                    .add(self.offset(element, 2.0), [Output { is_one_color: true, ..tinted }; 2]);
                let shadow = self.blur(moved, pair(element, "stdDeviation", 2.0));
                let is_tainted = style.shape.flood_color == CssColor::Current;
                return Some(self.add(Primitive::OVER, [first, Output { is_tainted, ..shadow }]));
            }
            "feFlood" => Some(Primitive::Flood(flood_color(style))),
            "feOffset" => Some(self.offset(element, 0.0)),
            "feBlend" => {
                let mode = element.attribute_named("mode").and_then(BlendMode::from_keyword);
                Some(Primitive::Blend(blend_mode(mode.unwrap_or(BlendMode::Normal)).mix))
            }
            "feComposite" => Some(composite(element)),
            "feColorMatrix" => Some(color::matrix(element)),
            "feComponentTransfer" => Some(color::transfer(parts, self.linear)),
            "feConvolveMatrix" => kernel(element).map(|kernel| Primitive::Convolve(kernel.into())),
            "feMorphology" => {
                let radii = self.lengths(pair(element, "radius", 0.0));
                let radii = radii.map(|it| (it.round() as i32).clamp(0, Primitive::MAX_RADIUS));
                let dilates = element.attribute_named("operator") == Some("dilate");
                Some(Primitive::Morphology { radii, dilates })
            }
            "feDisplacementMap" if second.is_tainted => Some(Primitive::Offset([0, 0])),
            "feDisplacementMap" => {
                let channel = |name| {
                    let given = element.attribute_named(name);
                    ["R", "G", "B"].into_iter().position(|it| Some(it) == given).unwrap_or(3)
                };
                let scale = self.lengths([number(element, "scale", 0.0); 2]);
                Some(Primitive::Displace {
                    scale,
                    channels: ["xChannelSelector", "yChannelSelector"].map(channel),
                })
            }
            "feTile" => Some(Primitive::Tile(self.pixels(first.region))),
            "feTurbulence" => Some(Primitive::Turbulence(self.turbulence(element).into())),
            "feImage" => self.picture(node, element, style),
            _ => self.lighting(element, parts, style).map(|it| Primitive::Lighting(it.into())),
        };
        let mut output = match primitive {
            Some(primitive) => self.add(primitive, inputs),
            None => self.nothing(),
        };
        output.is_tainted |= match name {
            "feFlood" => style.shape.flood_color == CssColor::Current,
            "feDiffuseLighting" | "feSpecularLighting" => {
                style.shape.lighting_color == CssColor::Current
            }
            _ => false,
        };
        // A matrix that gives every pixel the same colour is how editors tint a shadow.
        if let Some(Step { primitive: Primitive::Matrix(matrix), .. }) = self.steps.last() {
            output.is_one_color = matrix[..3].iter().all(|row| row[..4] == [0.0; 4]);
        }
        Some(output)
    }

    fn add_in_srgb(&mut self, primitive: Primitive, input: Output) -> Output {
        let linear = std::mem::take(&mut self.linear);
        let output = self.add(primitive, [input; 2]);
        self.linear = linear;
        output
    }

    fn offset(&self, element: &Element, initial: f64) -> Primitive {
        let by = self.lengths(["dx", "dy"].map(|name| number(element, name, initial)));
        Primitive::Offset(by.map(Filter::whole_offset))
    }

    fn blur(&mut self, input: Output, sigmas: [f64; 2]) -> Output {
        if sigmas[0] < 0.0 || sigmas[1] < 0.0 || sigmas == [0.0; 2] {
            return self.add(Primitive::Offset([0, 0]), [input; 2]);
        }
        let blur = Primitive::Blur(self.lengths(sigmas));
        if !self.linear || input.is_one_color {
            return self.add(blur, [input; 2]);
        }
        let region = std::mem::replace(&mut self.region, input.region);
        let linear = self.add(color::curve(to_linear), [input; 2]);
        self.region = region;
        let blurred = self.add(blur, [linear; 2]);
        self.add(color::curve(from_linear), [blurred; 2])
    }

    fn turbulence(&self, element: &Element) -> Turbulence {
        let given = pair(element, "baseFrequency", 0.0);
        let mut frequency = if given[0] < 0.0 || given[1] < 0.0 { [0.0; 2] } else { given };
        let (start, size) =
            ([self.region.x0, self.region.y0], [self.region.width(), self.region.height()]);
        let stitch = (element.attribute_named("stitchTiles") == Some("stitch")).then(|| {
            // A tile must hold a whole number of cells.
            let cells = [0, 1].map(|at| {
                let exact = frequency[at] * size[at];
                if exact / exact.floor() < exact.ceil() / exact {
                    exact.floor()
                } else {
                    exact.ceil()
                }
            });
            frequency = [0, 1].map(|at| cells[at] / size[at].max(1e-6));
            (
                [0, 1].map(|at| (start[at] * frequency[at] + cells[at]).floor() as i32),
                cells.map(|it| it as i32),
            )
        });
        let [across, _, _, down, x, y] = self.to_pixels.as_coeffs();
        Turbulence {
            origin: [x as f32, y as f32],
            frequency: [(frequency[0] / across) as f32, (frequency[1] / down) as f32],
            octaves: number(element, "numOctaves", 1.0).min(MAX_OCTAVES) as u32,
            seed: number(element, "seed", 0.0) as i32,
            is_fractal: element.attribute_named("type") == Some("fractalNoise"),
            stitch,
        }
    }

    /// <https://drafts.fxtf.org/filter-effects/#feImageElement>
    fn picture(
        &mut self,
        node: NodeId,
        element: &Element,
        style: &ComputedStyle,
    ) -> Option<Primitive> {
        let url = attributes::href(element)?.trim();
        let (region, to_pixels, viewport) = (self.region, self.to_pixels, self.target.viewport);
        let area = self.pixels(region).intersect(PixelRect::from_size(1, 1).inflate(PICTURE_REACH));
        let outer = std::mem::replace(&mut self.painter.list, ListBuilder::new(area));
        if url.starts_with('#') {
            self.painter.referring(url, node, |painter, shown, _| {
                let graphic = painter
                    .svg()
                    .in_place(shown, viewport, |svg, _, it| svg.build(shown, it, None))?;
                let place = to_pixels.pre_translate(region.origin().to_vec2());
                painter.apart(false, |painter| painter.graphic(&graphic, place));
                Some(())
            });
        } else if let Some(picture) = self.painter.svg().picture(node, element) {
            let aspect = attributes::aspect(element.attribute_named("preserveAspectRatio"));
            self.painter.fitted_picture(&picture, region, aspect, to_pixels, Sampling::of(style));
        }
        Some(Primitive::Draw(std::mem::replace(&mut self.painter.list, outer).finish().items))
    }
}
