//! What the CSS Object Model asks, as functions over text. The objects themselves are in script.

mod declarations;
mod functions;
mod recent_blocks;
mod resolved;
mod rules;

pub use declarations::Declarations;
pub use recent_blocks::RecentBlocks;
pub use resolved::{UsedBox, computed_names, depends_on_layout};
pub use rules::{read_contents, read_descriptors, read_pseudo, serialize_selector};
use rvst_core::Viewport;
pub use rvst_protocol::services::css::Nesting;

use crate::grammar::{Context, TextColor, TransformList, list_matrix};
use crate::rules::{Level, Matched};
use crate::sheet::{self, Block, MediaList, Registry, Source};
use crate::syntax::{Input, tokenize};
use crate::values::{AbsoluteColor, Matrix};
use crate::{ComputedStyle, Font, cascade, grammar};

/// The answer to `CSS.supports(condition)`.
pub fn supports(condition: &str) -> bool {
    sheet::supports(condition) == Some(true)
        || sheet::supports(&format!("({condition})")) == Some(true)
}

/// The answer to `CSS.supports(name, value)`.
pub fn supports_declaration(name: &str, value: &str) -> bool {
    sheet::supports_declaration(name, value.trim_ascii())
}

/// Whether a declaration is kept, even if it is not honoured in full.
pub fn is_valid_declaration(name: &str, value: &str) -> bool {
    sheet::declare(name, value.trim_ascii(), false, "").is_some()
}

/// Whether a list of media queries holds.
pub fn matches_media(queries: &str, viewport: &Viewport) -> bool {
    MediaList::parse(queries).matches(viewport)
}

fn parse<G: grammar::Grammar>(text: &str, style: &ComputedStyle) -> Option<G::Value> {
    let around = grammar::StyleContext::detached(Viewport::default());
    Input(&tokenize(text)?).only::<G>(&Context::new(style, &around, ""))
}

/// Reads a colour, in which `currentcolor` is that of the style.
pub fn parse_color(text: &str, style: &ComputedStyle) -> Option<AbsoluteColor> {
    parse::<TextColor>(text, style)
}

/// Reads a transform list.
pub fn parse_transform(text: &str) -> Option<Matrix> {
    Some(list_matrix(&parse::<TransformList>(text, &ComputedStyle::initial())?, 0.0, 0.0))
}

/// Reads the descriptors of a font face. One that is invalid is left out, and so may `src` be.
pub fn parse_font_face(descriptors: &[(&str, &str)], base_url: &str) -> Option<crate::FontFace> {
    let each = descriptors.iter().map(|(name, value)| format!("{name}:{value};"));
    let whole = each.filter(|text| crate::syntax::scan::find(text, b";{") == text.len() - 1);
    sheet::font_face(&whole.collect::<String>(), base_url)
}

/// Reads a value of `font`, in which relative sizes refer to `parent`.
pub fn parse_font(text: &str, parent: &ComputedStyle) -> Option<std::rc::Rc<Font>> {
    (tokenize(text)?.len() > 1).then_some(())?;
    Some(style_from(&[("font", text)], parent)?.font)
}

/// The style of a child of `parent` that has only these declarations, if all are valid.
pub fn style_from(declarations: &[(&str, &str)], parent: &ComputedStyle) -> Option<ComputedStyle> {
    declarations.iter().all(|(name, value)| is_valid_declaration(name, value)).then_some(())?;
    let text = crate::syntax::join(declarations, ";", |(name, value)| format!("{name}:{value}"));
    let block = Block::whole(&Source::new(text, &"".into()));
    let matched = [Matched {
        block,
        level: Level { context: Level::USER_AGENT, layer: 0 },
        pseudo: None,
        is_starting: false,
    }];
    let (around, registry) =
        (grammar::StyleContext::detached(Viewport::default()), Registry::default());
    let cascade = cascade::Cascade::new(&around, &registry);
    Some(cascade.run(
        &matched,
        None,
        parent,
        cascade::Role::empty(),
        &cascade::Overrides::default(),
    ))
}
