//! The size of each unit.

use rvst_core::{CELL, Medium, Size};

use super::{Context, Kind, Uses};
use crate::Font;
use crate::values::LineHeight;

/// One of the unit in pixels, degrees, milliseconds or dots per pixel.
pub(super) fn unit_size(unit: &str, cx: &Context) -> Option<(f32, Kind)> {
    Some(match unit {
        "deg" => (1.0, Kind::Angle),
        "grad" => (0.9, Kind::Angle),
        "rad" => (1f32.to_degrees(), Kind::Angle),
        "turn" => (360.0, Kind::Angle),
        "s" => (1000.0, Kind::Time),
        "ms" => (1.0, Kind::Time),
        "x" | "dppx" => (1.0, Kind::Resolution),
        "dpi" => (1.0 / 96.0, Kind::Resolution),
        "dpcm" => (2.54 / 96.0, Kind::Resolution),
        _ => (length_unit(unit, cx)?, Kind::Length),
    })
}

fn length_unit(unit: &str, cx: &Context) -> Option<f32> {
    Some(
        cx.zoom.get()
            * match unit {
                "px" => 1.0,
                "in" => 96.0,
                "cm" => 96.0 / 2.54,
                "mm" => 96.0 / 25.4,
                "q" => 96.0 / 101.6,
                "pt" => 96.0 / 72.0,
                "pc" => 16.0,
                "cell" if Medium::is_terminal() => {
                    // The axis is known only in the cascade, so the value must not count as fixed.
                    cx.around(Uses::DISPLAY);
                    if cx.is_vertical.get() { CELL.height } else { CELL.width }
                }
                "em" | "ex" | "ch" | "cap" | "ic" | "lh" => {
                    return Some(font_unit(unit, &cx.style().font, cx));
                }
                "rem" | "rex" | "rch" | "rcap" | "ric" | "rlh" => {
                    let root = cx.around(Uses::ROOT_FONT).root_font;
                    let size = font_unit(&unit[1..], root.unwrap_or_else(|| &cx.style().font), cx);
                    // The root's font has its own zoom in it already.
                    if cx.zoom.get() == 1.0 { size } else { size / cx.style().zooms.root }
                }
                _ => size_unit(unit, cx)?,
            },
    )
}

fn font_unit(unit: &str, font: &Font, cx: &Context) -> f32 {
    let metrics = || (cx.around(Uses::FONT_METRICS).measure)(font);
    match (unit, font.line_height) {
        ("ch", _) if Medium::is_terminal() => CELL.width,
        ("lh", _) if Medium::is_terminal() => CELL.height,
        ("ex", _) => metrics().x_height,
        ("ch", _) => metrics().zero_advance,
        ("cap", _) => metrics().cap_height,
        ("lh", LineHeight::Normal) => metrics().normal_line_height,
        ("lh", LineHeight::Number(factor)) => factor * font.font_size,
        ("lh", LineHeight::Length(length)) => length,
        _ => font.font_size,
    }
}

fn size_unit(unit: &str, cx: &Context) -> Option<f32> {
    let (prefix, side) = ["cq", "v", "sv", "lv", "dv"]
        .iter()
        .find_map(|prefix| Some((*prefix, unit.strip_prefix(prefix)?)))?;
    let container = if prefix == "cq" { cx.around(Uses::CONTAINER).container } else { None };
    let viewport = cx.around(Uses::VIEWPORT).viewport;
    let size = container.map_or(Size::new(viewport.width, viewport.height), |size| size());
    let whole = match side {
        "w" => size.width,
        "h" => size.height,
        "i" => cx.style().text.writing_mode.turned_size(size).width,
        "b" => cx.style().text.writing_mode.turned_size(size).height,
        "min" => size.width.min(size.height),
        "max" => size.width.max(size.height),
        _ => return None,
    };
    Some(whole / 100.0)
}
