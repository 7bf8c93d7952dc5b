//! The declarations that attributes stand for, in HTML and in SVG.
//!
//! <https://html.spec.whatwg.org/multipage/rendering.html#presentational-hints>

use std::iter::successors;

use rvst_tree::{Element, Namespace, atom};

use crate::cascade::geometry;
use crate::selector::ElementRef;
use crate::syntax::{scan, write_string};

/// The attributes of any SVG element that are properties of the same name.
const PRESENTATION: &[&str] = &[
    "alignment-baseline",
    "baseline-shift",
    "clip-path",
    "clip-rule",
    "color",
    "color-interpolation",
    "color-interpolation-filters",
    "cursor",
    "direction",
    "display",
    "dominant-baseline",
    "fill",
    "fill-opacity",
    "fill-rule",
    "filter",
    "flood-color",
    "flood-opacity",
    "font-family",
    "font-size",
    "font-stretch",
    "font-style",
    "font-variant",
    "font-weight",
    "image-rendering",
    "letter-spacing",
    "lighting-color",
    "marker-end",
    "marker-mid",
    "marker-start",
    "mask",
    "mask-type",
    "opacity",
    "overflow",
    "paint-order",
    "pointer-events",
    "shape-rendering",
    "stop-color",
    "stop-opacity",
    "stroke",
    "stroke-dasharray",
    "stroke-dashoffset",
    "stroke-linecap",
    "stroke-linejoin",
    "stroke-miterlimit",
    "stroke-opacity",
    "stroke-width",
    "text-anchor",
    "text-decoration",
    "transform-origin",
    "unicode-bidi",
    "vector-effect",
    "visibility",
    "word-spacing",
    "writing-mode",
];

const SIZED: &[&str] = &[
    "img", "video", "iframe", "embed", "object", "table", "td", "th", "tr", "col", "colgroup", "hr",
];
const TABLE_PARTS: &[&str] = &["td", "th", "tr", "thead", "tbody", "tfoot", "col"];

fn is_svg_property(tag: &str, name: &str) -> bool {
    match name {
        "x" | "y" | "width" | "height" => {
            matches!(tag, "svg" | "rect" | "image" | "use" | "symbol" | "foreignObject")
        }
        "cx" | "cy" | "r" | "rx" | "ry" => matches!(tag, "circle" | "ellipse" | "rect"),
        _ => PRESENTATION.binary_search(&name).is_ok(),
    }
}

/// Whether an attribute can be a hint on this SVG element.
pub(super) fn is_svg_hint(tag: &str, name: &str) -> bool {
    matches!(name, "lang" | "xml:lang" | "xml:space")
        || (name, tag) == ("transform", "svg")
        || is_svg_property(tag, name)
}

/// In SVG's attributes, a bare number is a length.
fn with_units(value: &str) -> String {
    const ENDS: [char; 4] = [' ', ',', ')', '('];
    let word = |part| {
        let word = str::trim_end_matches(part, ENDS);
        [word, if word.parse::<f32>().is_ok() { "px" } else { "" }, &part[word.len()..]]
    };
    value.split_inclusive(ENDS).flat_map(word).collect()
}

/// The number at the front of an HTML dimension, with `%` or `px`.
fn dimension(value: &str) -> Option<String> {
    let value = value.trim_start();
    let (digits, rest) = value
        .split_at(value.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(value.len()));
    Some(format!(
        "{}{}",
        digits.parse::<f32>().ok()?,
        if rest.starts_with('%') { "%" } else { "px" }
    ))
}

/// A size from 1 to 7, or a step from 3.
fn legacy_font_size(value: &str) -> Option<&'static str> {
    const SIZES: [&str; 7] =
        ["x-small", "small", "medium", "large", "x-large", "xx-large", "xxx-large"];
    let base = if value.starts_with(['+', '-']) { 3 } else { 0 };
    Some(SIZES[value.parse::<i32>().ok()?.saturating_add(base).clamp(1, 7) as usize - 1])
}

/// Whether an attribute can be a hint on any HTML element.
pub(super) fn is_html_hint(name: &str) -> bool {
    matches!(
        name,
        "width"
            | "height"
            | "cellspacing"
            | "border"
            | "bgcolor"
            | "color"
            | "face"
            | "size"
            | "valign"
            | "align"
            | "type"
            | "lang"
            | "xml:lang"
    )
}

fn html_hint<'a>(element: &Element, name: &'a str, value: &str) -> Option<(&'a str, String)> {
    let tag = &*element.name;
    Some(match (name, tag) {
        ("width" | "height", _) if SIZED.contains(&tag) => (name, dimension(value)?),
        ("cellspacing", "table") => ("border-spacing", dimension(value)?),
        ("border", "table") => {
            ("border", format!("{} outset gray", dimension(value).unwrap_or("1px".into())))
        }
        ("bgcolor", _) => ("background-color", value.into()),
        ("color", "font") => ("color", value.into()),
        ("face", "font") => ("font-family", value.into()),
        ("size", "font") => ("font-size", legacy_font_size(value.trim())?.into()),
        ("valign", _) if TABLE_PARTS.contains(&tag) => ("vertical-align", value.into()),
        ("align", "table") if value.eq_ignore_ascii_case("center") => {
            ("margin-inline", "auto".into())
        }
        ("align", "img" | "table") => ("float", value.into()),
        ("align", "p" | "h1" | "h2" | "h3" | "h4" | "h5" | "h6") => ("text-align", value.into()),
        ("align", _) if tag == "div" || TABLE_PARTS.contains(&tag) => {
            ("text-align", format!("-webkit-{value}"))
        }
        ("type", "ol" | "li") => {
            let styles = [
                ("1", "decimal"),
                ("a", "lower-alpha"),
                ("A", "upper-alpha"),
                ("i", "lower-roman"),
                ("I", "upper-roman"),
            ];
            ("list-style-type", styles.iter().find(|each| each.0 == value)?.1.into())
        }
        _ => return None,
    })
}

/// The table of a cell, if it has attributes that style its cells.
pub(super) fn styling_table<'a>(cell: &ElementRef<'a>) -> Option<&'a Element> {
    (cell.element.is_html(&atom!("td")) || cell.element.is_html(&atom!("th"))).then_some(())?;
    let ancestors = successors(cell.node.parent, |&id| cell.document.parent(id)).take(3);
    let table = ancestors
        .filter_map(|id| cell.document.element(id))
        .find(|each| each.is_html(&atom!("table")))?;
    table.attribute(&atom!("cellpadding")).or(table.attribute(&atom!("border"))).map(|_| &**table)
}

/// The hints as declarations; mostly nothing.
pub(super) fn presentational_hints(element: &Element, table: Option<&Element>) -> String {
    let mut text = String::new();
    let mut add = |name: &str, value: &str| {
        // An attribute's value must not end its declaration early, nor run on into the next.
        let declaration = format!("{name}:{value};");
        if scan::find(&declaration, b";!{") == declaration.len() - 1 {
            text += &declaration;
        }
    };
    if let Some(padding) =
        table.and_then(|table| dimension(table.attribute(&atom!("cellpadding"))?))
    {
        add("padding", &padding);
    }
    if table
        .and_then(|table| table.attribute(&atom!("border")))
        .is_some_and(|width| width.trim() != "0")
    {
        add("border", "1px inset gray");
    }
    for attribute in &element.attributes {
        let (name, value) = (&*attribute.name, &*attribute.value);
        match (name, element.namespace) {
            ("class" | "id" | "style", _) => {}
            _ if geometry::is_plain(element, name, value) => {}
            ("lang" | "xml:lang", _) => add("-webkit-locale", &write_string(value)),
            (
                "width" | "height" | "font-size" | "letter-spacing" | "word-spacing",
                Namespace::Svg,
            ) if is_svg_property(&element.name, name) && value.trim().parse::<f32>().is_ok() => {
                add(name, &format!("{}px", value.trim()));
            }
            ("xml:space", Namespace::Svg)
                if matches!(&*element.name, "text" | "tspan" | "textPath") =>
            {
                add("white-space", if value == "preserve" { "pre" } else { "nowrap" });
            }
            ("transform-origin" | "clip-path", Namespace::Svg)
                if !value.contains(['#', '"', '\'', '*']) =>
            {
                add(name, &with_units(value));
            }
            // An outermost `svg` has a box, which only CSS can transform.
            ("transform", Namespace::Svg) if element.name == atom!("svg") => {
                if let Ok(svgtypes::Transform { a, b, c, d, e, f }) = value.parse() {
                    add(name, &format!("matrix({a},{b},{c},{d},{e},{f})"));
                }
            }
            ("writing-mode", Namespace::Svg) if value.starts_with("tb") => add(name, "vertical-rl"),
            (_, Namespace::Svg) if is_svg_property(&element.name, name) => add(name, value),
            (_, Namespace::Html) if is_html_hint(name) => html_hint(element, name, value)
                .into_iter()
                .for_each(|(name, value)| add(name, &value)),
            _ => {}
        }
    }
    if element.namespace == Namespace::Html && matches!(&*element.name, "img" | "video") {
        let side = |name| element.attribute_named(name)?.trim().parse::<f32>().ok();
        if let Some((width, height)) = side("width").zip(side("height")) {
            add("aspect-ratio", &format!("auto {width} / {height}"));
        }
    }
    text
}
