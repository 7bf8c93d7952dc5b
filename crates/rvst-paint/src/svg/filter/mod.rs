//! Turns `filter` elements into the display list's graphs.
//!
//! <https://drafts.fxtf.org/filter-effects/#FilterElement>

mod color;
mod lighting;
mod primitives;

use peniko::kurbo::{Affine, Point, Rect, Vec2};
use rustc_hash::FxHashMap;
use rvst_core::{NodeId, Size};
use rvst_display_list::{Filter, FilterGraph, PixelRect, Primitive, Step};
use rvst_style::ComputedStyle;
use rvst_style::values::{ColorInterpolation, Filter as Css};
use rvst_tree::{Element, Namespace};

use super::{Target, attributes};
use crate::boxes::filters::convert;
use crate::painter::Painter;

/// The most primitives that one filter may have. Editors make a few dozen at most.
const MAX_PRIMITIVES: usize = 256;

/// The result of a primitive.
#[derive(Clone, Copy)]
struct Output {
    /// Its number among the graph's results.
    index: usize,
    /// Its subregion, in user units.
    region: Rect,
    /// Whether it rests on `currentcolor`, and so may not displace anything.
    is_tainted: bool,
    /// Whether all of it has one colour, so that a blur is the same in either colour space.
    is_one_color: bool,
}

/// Reads the primitives of one `filter` element.
struct Reader<'a, 'b> {
    painter: &'a mut Painter<'b>,
    target: &'a Target<'a>,
    steps: &'a mut Vec<Step>,
    /// From user units to the graph's pixels. It only scales and moves.
    to_pixels: Affine,
    /// From `primitiveUnits` to user units.
    units: Affine,
    is_relative: bool,
    source: Output,
    last: Output,
    results: FxHashMap<&'b str, Output>,
    /// The subregion and the colour space of the primitive at hand.
    region: Rect,
    linear: bool,
}

/// Splits a transform into the scale at which a filter works, and what then places its result.
fn split(transform: Affine) -> (Affine, Affine) {
    let [a, b, c, d, x, y] = transform.as_coeffs();
    if b == 0.0 && c == 0.0 && a > 0.0 && d > 0.0 {
        let whole = Vec2::new(x.floor(), y.floor());
        return (transform.then_translate(-whole), Affine::translate(whole));
    }
    let to_pixels = Affine::scale_non_uniform(a.hypot(b), c.hypot(d));
    (to_pixels, transform * to_pixels.inverse())
}

impl Painter<'_> {
    /// Converts a chain of `filter` or `backdrop-filter`.
    pub(crate) fn filters(
        &mut self,
        chain: &[Css],
        style: &ComputedStyle,
        target: &Target,
    ) -> Vec<Filter> {
        let (to_pixels, space) = split(target.transform);
        let [across, _, _, down, ..] = to_pixels.as_coeffs().map(|it| it as f32);
        let is_plain = across == down && space.as_coeffs()[..4] == [1.0, 0.0, 0.0, 1.0];
        let needs_graph = |function: &Css| match function {
            Css::Url(_) => true,
            Css::Blur(_) => (across / down - 1.0).abs() > 1e-3,
            Css::DropShadow(_) => !is_plain,
            _ => false,
        };
        if !chain.iter().any(needs_graph) {
            return convert(chain, style, across);
        }
        let mut steps = Vec::new();
        for function in chain {
            if let Css::Url(url) = function {
                self.referring(url, target.node, |painter, node, element| {
                    painter.filter_element(node, element, target, to_pixels, &mut steps)
                });
                continue;
            }
            let first = steps.len();
            for filter in convert(std::slice::from_ref(function), style, across) {
                Step::append(&mut steps, &filter);
            }
            for step in &mut steps[first..] {
                match &mut step.primitive {
                    Primitive::Blur([_, y]) => *y *= down / across,
                    Primitive::Offset([_, y]) => {
                        *y = Filter::whole_offset(*y as f32 * down / across)
                    }
                    _ => {}
                }
            }
        }
        let graph = FilterGraph { space, steps: steps.into() };
        if graph.steps.is_empty() { Vec::new() } else { vec![Filter::Graph(graph.into())] }
    }

    fn filter_element(
        &mut self,
        node: NodeId,
        element: &Element,
        target: &Target,
        to_pixels: Affine,
        steps: &mut Vec<Step>,
    ) -> Option<()> {
        (&*element.name == "filter").then_some(())?;
        let (document, region) = (self.page.document, target.region(element, "filterUnits"));
        let units = element.attribute_named("primitiveUnits");
        let source = Output { index: steps.len(), region, is_tainted: false, is_one_color: false };
        let mut reader = Reader {
            painter: self,
            target,
            steps,
            to_pixels,
            units: target.units(units),
            is_relative: units == Some("objectBoundingBox"),
            source,
            last: source,
            results: FxHashMap::default(),
            region,
            linear: false,
        };
        reader.source = reader.add(Primitive::Offset([0, 0]), [source; 2]);
        reader.last = reader.source;
        let children =
            document.children(node).filter_map(|it| Some((it, &**document.element(it)?)));
        let mut is_empty = true;
        for (child, element) in
            children.filter(|it| it.1.namespace == Namespace::Svg).take(MAX_PRIMITIVES)
        {
            let style = reader.painter.svg().referred_style(child);
            reader.linear = style.svg.color_interpolation_filters == ColorInterpolation::LinearRgb;
            if let Some(output) = reader.primitive(child, element, &style) {
                (reader.last, is_empty) = (output, false);
                let name = element.attribute_named("result").filter(|name| !name.is_empty());
                reader.results.extend(name.map(|name| (name, output)));
            }
        }
        if is_empty {
            reader.nothing();
        }
        Some(())
    }
}

impl Reader<'_, '_> {
    fn pixels(&self, rect: Rect) -> PixelRect {
        let rect = self.to_pixels.transform_rect_bbox(rect);
        // Rounding errors must not add a row.
        let is_empty = rect.width() <= 2e-3 || rect.height() <= 2e-3;
        if is_empty { PixelRect::default() } else { PixelRect::around(rect.inflate(-1e-3, -1e-3)) }
    }

    /// A pair of lengths in `primitiveUnits`, in pixels.
    fn lengths(&self, [x, y]: [f64; 2]) -> [f32; 2] {
        let [across, _, _, down, ..] = (self.to_pixels * self.units).as_coeffs();
        [(x * across) as f32, (y * down) as f32]
    }

    fn point(&self, x: f64, y: f64) -> Point {
        self.to_pixels * self.units * Point::new(x, y)
    }

    fn add(&mut self, primitive: Primitive, inputs @ [a, b]: [Output; 2]) -> Output {
        let (region, linear) =
            (self.pixels(self.region.intersect(self.source.region)), self.linear);
        let is_one_color = match primitive {
            Primitive::Flood(_) => true,
            Primitive::Blur(_) | Primitive::Offset(_) | Primitive::Morphology { .. } => {
                a.is_one_color
            }
            _ => false,
        };
        self.steps.push(Step { primitive, inputs: inputs.map(|it| it.index), region, linear });
        let is_tainted = a.is_tainted || b.is_tainted;
        Output { index: self.steps.len(), region: self.region, is_tainted, is_one_color }
    }

    fn generate(&mut self, primitive: Primitive) -> Output {
        self.add(primitive, [self.source; 2])
    }

    fn nothing(&mut self) -> Output {
        self.generate(Primitive::Flood(peniko::Color::TRANSPARENT))
    }

    /// What an attribute such as `in` names.
    fn input(&mut self, element: &Element, name: &str) -> Output {
        match element.attribute_named(name).unwrap_or_default() {
            "SourceGraphic" => self.source,
            "SourceAlpha" => {
                self.region = self.source.region;
                let alpha =
                    self.add(Primitive::Matrix(Step::tint(peniko::Color::BLACK)), [self.source; 2]);
                Output { is_one_color: true, ..alpha }
            }
            name => self.results.get(name).copied().unwrap_or(self.last),
        }
    }

    /// <https://drafts.fxtf.org/filter-effects/#FilterPrimitiveSubRegion>
    fn set_region(&mut self, element: &Element, inputs: &[Output]) {
        let regions = inputs.iter().map(|input| input.region);
        let whole = regions.reduce(|all, each| all.union(each)).unwrap_or(self.source.region);
        let basis = if self.is_relative { Size::new(1.0, 1.0) } else { self.target.viewport };
        let [across, _, _, down, left, top] = self.units.as_coeffs();
        let given =
            |name, basis: f32, scale: f64| Some(attributes::length(element, name, basis)? * scale);
        self.region = Rect::from_origin_size(
            (
                given("x", basis.width, across).map_or(whole.x0, |x| left + x),
                given("y", basis.height, down).map_or(whole.y0, |y| top + y),
            ),
            (
                given("width", basis.width, across).unwrap_or(whole.width()).max(0.0),
                given("height", basis.height, down).unwrap_or(whole.height()).max(0.0),
            ),
        );
    }
}

fn number(element: &Element, name: &str, initial: f64) -> f64 {
    let parsed = element.attribute_named(name).and_then(|text| text.trim().parse().ok());
    parsed.filter(|number: &f64| number.is_finite()).unwrap_or(initial)
}

fn numbers(element: &Element, name: &str) -> Vec<f64> {
    attributes::numbers(element.attribute_named(name))
}

/// One number for both axes, or one for each.
fn pair(element: &Element, name: &str, initial: f64) -> [f64; 2] {
    match numbers(element, name)[..] {
        [both] => [both; 2],
        [x, y] => [x, y],
        _ => [initial; 2],
    }
}
