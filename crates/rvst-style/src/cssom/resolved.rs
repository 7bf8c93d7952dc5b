//! The values that `getComputedStyle` gives: computed ones, and for some properties used ones.

use rvst_core::{Sides, Size};

use crate::grammar::{Context, list_matrix, write_matrix};
use crate::syntax::{Input, tokenize, write_px};
use crate::values::*;
use crate::{ComputedStyle, Longhand, Property, Pseudo, Value};

/// What layout made of an element.
#[derive(Clone, Debug)]
pub struct UsedBox {
    /// The border box.
    pub size: Size,
    /// The content box; none for an inline box, to which `width` does not apply.
    pub content: Option<Size>,
    /// The used padding.
    pub padding: Sides<f32>,
    /// The used margins.
    pub margin: Sides<f32>,
    /// The offsets of a positioned box, from the top clockwise, where they have a length.
    pub insets: [Option<f32>; 4],
    /// Whether it is a flex or grid item.
    pub is_item: bool,
    /// A grid's rows and its columns, as CSS.
    pub tracks: Option<[String; 2]>,
}

/// The names that a computed style lists, sorted.
pub fn computed_names() -> Vec<&'static str> {
    let mut names: Vec<_> = Property::longhand_names().collect();
    names.sort_unstable_by_key(|name| (name.starts_with('-'), *name));
    names
}

/// Whether the property's value in this style can only be given after layout.
pub fn depends_on_layout(name: &str, style: &ComputedStyle) -> bool {
    use Longhand::*;
    let is_used = |id: Longhand| match id {
        transform => !style.transform.transform.is_empty(),
        width | height | min_width | min_height | transform_origin | perspective_origin => true,
        grid_template_rows | grid_template_columns => style.boxes.display.is_flex_or_grid(),
        _ => (margin_top..=left).contains(&id) && !style.get(id).write().ends_with("px"),
    };
    let side = style.writing_direction().index();
    Property::named(name)
        .is_some_and(|property| property.slots.iter().any(|slot| is_used(slot.longhands[side])))
}

fn used_value(id: Longhand, style: &ComputedStyle, used: &UsedBox) -> Option<String> {
    use Longhand::*;
    let side = |sides: Sides<f32>, first: Longhand| {
        write_px(sides.to_array()[id as usize - first as usize])
    };
    let sized = || {
        used.content.map(|inner| {
            if style.size.box_sizing == BoxSizing::BorderBox { used.size } else { inner }
        })
    };
    let point = |across: &LengthPercentage, down: &LengthPercentage| {
        format!(
            "{} {}",
            write_px(across.resolve(used.size.width)),
            write_px(down.resolve(used.size.height))
        )
    };
    Some(match id {
        width => write_px(sized()?.width),
        height => write_px(sized()?.height),
        min_width | min_height if used.is_item || style.size.aspect_ratio.ratio.is_some() => {
            style.get(id).write()
        }
        _ if style.get(id).write().ends_with("px") && (margin_top..=left).contains(&id) => {
            return None;
        }
        margin_top | margin_right | margin_bottom | margin_left => side(used.margin, margin_top),
        padding_top | padding_right | padding_bottom | padding_left => {
            side(used.padding, padding_top)
        }
        top | right | bottom | left => write_px(used.insets[id as usize - top as usize]?),
        transform if !style.transform.transform.is_empty() => write_matrix(&list_matrix(
            &style.transform.transform,
            used.size.width,
            used.size.height,
        )),
        transform_origin => {
            point(&style.transform.transform_origin.x, &style.transform.transform_origin.y)
        }
        perspective_origin => {
            point(&style.transform.perspective_origin.x, &style.transform.perspective_origin.y)
        }
        grid_template_rows | grid_template_columns => {
            used.tracks.as_ref()?[usize::from(id == grid_template_columns)].clone()
        }
        _ => return None,
    })
}

impl ComputedStyle {
    fn resolved_longhand(
        &self,
        id: Longhand,
        pseudo: Option<Pseudo>,
        used: Option<&UsedBox>,
    ) -> String {
        let text = used
            .and_then(|used| used_value(id, self, used))
            .unwrap_or_else(|| self.computed_text(id, pseudo));
        if self.zooms.effective == 1.0 || !text.contains("px") {
            return text;
        }
        // Script sees lengths as they are before zooming.
        let value = tokenize(&text)
            .and_then(|tokens| Context::detached("", |cx| id.parse(&mut Input(&tokens), cx)));
        value.map_or(text, |value| value.zoomed(id, self.zooms.effective.recip()).write())
    }

    fn computed_text(&self, id: Longhand, pseudo: Option<Pseudo>) -> String {
        let widths = self.border_widths();
        match self.get(id) {
            Value::border_top_width(_) => write_px(widths.top),
            Value::border_right_width(_) => write_px(widths.right),
            Value::border_bottom_width(_) => write_px(widths.bottom),
            Value::border_left_width(_) => write_px(widths.left),
            Value::line_height(_) => self.line_height().map_or_else(|| "normal".into(), write_px),
            Value::min_width(Sizing::Auto) | Value::min_height(Sizing::Auto) => "0px".into(),
            Value::content(Content::Normal)
                if matches!(pseudo, Some(Pseudo::Before | Pseudo::After)) =>
            {
                "none".into()
            }
            Value::caret_color(AutoOr::Auto) => self.get(Longhand::color).write(),
            mut value => {
                value.resolve_current(&self.ink.color);
                value.write()
            }
        }
    }

    /// The value of a property that is not custom; none if there is no such property.
    pub fn resolved_value(
        &self,
        name: &str,
        pseudo: Option<Pseudo>,
        used: Option<&UsedBox>,
    ) -> Option<String> {
        let property = Property::named(name)?;
        let side = self.writing_direction().index();
        let longhand = |slot: &crate::Slot| match self.get(slot.longhands[side]) {
            // The shorthand leaves out a colour that was not given.
            Value::text_decoration_color(Color::Current) if property.shorthand.is_some() => {
                "currentcolor".into()
            }
            _ => self.resolved_longhand(slot.longhands[side], pseudo, used),
        };
        let parts: Vec<_> = property.slots.iter().map(longhand).collect();
        Some(
            property
                .shorthand
                .map_or_else(|| parts.concat(), |shorthand| (shorthand.form.join)(&parts)),
        )
    }
}
