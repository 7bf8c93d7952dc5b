//! Whatever `CSS.supports` affirms has code that acts on it, and what it denies is reported.

use std::path::Path;

use rvst_style::cssom::{is_valid_declaration, supports, supports_declaration};
use rvst_style::property_names;

use crate::page::Page;

const TABLE: &str = include_str!("../../src/properties/table.rs");
const KEYWORDS: [&str; 4] = [
    include_str!("../../src/values/keywords/boxes.rs"),
    include_str!("../../src/values/keywords/interaction.rs"),
    include_str!("../../src/values/keywords/paint.rs"),
    include_str!("../../src/values/keywords/text.rs"),
];

/// Code that reads, writes or reports values without giving them any effect.
const PASSIVE: &str = "rvst-inspect src/cssom src/shorthands src/values/keywords \
    src/properties/table.rs src/properties/support.rs";

/// Keywords that no code names and that still do what they should. A star is the whole type.
const ACCOUNTED_FOR: &[(&str, &str)] = &[
    ("Cursor::* OutlineStyle::* Resize::* TouchAction::* UserSelect::*", "passed on as words"),
    ("CaretAnimation::*", "likewise"),
    ("Break::* BreakInside::AvoidPage", "a window has columns, and no pages"),
    ("Appearance::*", "the standard has all but `none` mean `auto`"),
    ("GenericFamily::*", "a family that the system lacks gives way to the next"),
    ("Ligatures::*", "the rest name what a font does anyway"),
    ("FontKerning::Normal TextWrapStyle::Stable MaskMode::Alpha", "what the default does here"),
    ("ImageRendering::Smooth ImageRendering::WebkitOptimizeContrast", "likewise"),
    ("ColorInterpolation::Auto", "it means sRGB"),
    ("Overscroll::None AppRegion::NoDrag", "no box bounces, and a region drags or does not"),
];

fn sources(folder: &Path, all: &mut Vec<String>) {
    for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.to_string_lossy().replace('\\', "/");
        if name.ends_with("/tests") || PASSIVE.split_whitespace().any(|end| name.ends_with(end)) {
            continue;
        }
        match path.is_dir() {
            true => sources(&path, all),
            false => all.extend(std::fs::read_to_string(path)),
        }
    }
}

fn acting_code() -> Vec<String> {
    let mut all = Vec::new();
    for folder in ["../../crates", "../../js/bridge/src"] {
        sources(&Path::new(env!("CARGO_MANIFEST_DIR")).join(folder), &mut all);
    }
    all
}

fn has_word(code: &str, word: &str) -> bool {
    let goes_on = |next: char| next.is_alphanumeric() || next == '_';
    code.match_indices(word).any(|(at, _)| !code[at + word.len()..].starts_with(goes_on))
}

/// Each longhand's field, its name, and its type.
fn longhands() -> Vec<(&'static str, String, &'static str)> {
    let rows = TABLE.lines().filter_map(|line| line.trim().split_once(" = ")?.0.split_once(": "));
    let named = rows
        .map(|(field, kind)| (field, field.replace('_', "-").replace("webkit", "-webkit"), kind));
    let names = property_names();
    named.filter(|(_, name, _)| names.contains(&&**name)).collect()
}

#[test]
fn every_supported_property_is_read() {
    let (code, longhands) = (acting_code(), longhands());
    assert!(longhands.len() > 200);
    let is_read = |field: &str, name: &str| {
        let (by_rust, by_script) = (format!(".{field}"), format!("'{name}')"));
        code.iter().any(|file| {
            has_word(file, &by_rust)
                || (file.contains("computedValue(") && file.contains(&by_script))
                || (file.contains("sides!(") && has_word(file, field))
        })
    };
    let unread: Vec<_> = (longhands.iter())
        .filter(|(field, name, _)| supports_declaration(name, "initial") && !is_read(field, name))
        .map(|(_, name, _)| name)
        .collect();
    assert!(unread.is_empty(), "{unread:?}: act on it, or add it to properties/support.rs");
}

#[test]
fn every_supported_keyword_is_told_apart() {
    let (code, longhands) = (acting_code(), longhands());
    let accounted: Vec<_> = ACCOUNTED_FOR.iter().flat_map(|each| each.0.split(' ')).collect();
    let (mut idle, mut types) = (Vec::new(), 0);
    for block in KEYWORDS.iter().flat_map(|file| file.split('}')) {
        let Some((head, variants)) = block.rsplit_once('{') else { continue };
        let kind = head.lines().last().unwrap().split_whitespace().next().unwrap();
        let (all, some) = (format!("{kind}::*"), format!("{kind}::{{"));
        let code: Vec<_> = code.iter().filter(|file| file.contains(kind)).collect();
        let is_named = |variant: &str| {
            let path = format!("{kind}::{variant}");
            accounted.contains(&&*path)
                || accounted.contains(&&*all)
                || code.iter().any(|file| {
                    let is_imported = file.contains(&all) || file.contains(&some);
                    has_word(file, &path) || (is_imported && has_word(file, variant))
                })
        };
        let is_supported = |word: &str| {
            let mut users = longhands.iter().filter(|each| has_word(each.2, kind));
            users.any(|(_, name, _)| supports_declaration(name, word))
        };
        let pairs = variants.split(',').filter_map(|each| each.trim().split_once(" = "));
        let unnamed: Vec<_> = pairs
            .filter(|(variant, word)| {
                is_supported(word.split('"').nth(1).unwrap()) && !is_named(variant)
            })
            .map(|(variant, _)| format!("{kind}::{variant}"))
            .collect();
        // One is what happens otherwise.
        idle.extend((unnamed.len() > 1).then_some(unnamed));
        types += 1;
    }
    assert!(types > 80);
    assert!(idle.is_empty(), "act on these, or add them to properties/support.rs: {idle:?}");
}

#[test]
fn what_is_kept_but_not_honoured_is_denied_and_reported() {
    let declarations = [
        "contain-intrinsic-size: auto 9px",
        "hyphens: auto",
        "text-wrap: pretty",
        "cursor: url(a.png), pointer",
        "list-style: korean-hangul-formal inside",
        "content: counters(a, '.', cjk-ideographic)",
    ];
    for declaration in declarations {
        let (name, value) = declaration.split_once(": ").unwrap();
        assert!(is_valid_declaration(name, value), "{declaration}");
        assert!(!supports_declaration(name, value) && !supports(declaration), "{declaration}");
        let sheet = format!("@supports not ({declaration}) {{ p {{ order: 1 }} }}");
        let mut page = Page::new(&sheet, &format!("<p id=t style=\"{declaration}\"></p>"));
        assert_eq!(page.value("t", "order"), "1", "{declaration}");
        let found = page.styles.diagnostics();
        assert!(matches!(&found[..], [one] if one.message.contains(declaration)), "{found:?}");
    }
}

#[test]
fn their_neighbours_are_supported() {
    let conditions = [
        "all: unset",
        "content-visibility: auto",
        "content-visibility: hidden",
        "transform: rotateY(9deg) translateZ(0)",
        "text-wrap: balance",
        "hyphens: manual",
        "list-style: none",
        "list-style-type: inherit",
        "perspective: 100px",
        "writing-mode: vertical-rl",
        "list-style: hebrew",
        "content: counter(cjk-ideographic) counters(a, '.') counter(a, lower-roman)",
        "background: red text",
        "mask: url(a.png) no-clip",
        "selector(::-webkit-inner-spin-button)",
    ];
    for condition in conditions {
        assert!(supports(condition), "{condition}");
    }
    let others = [
        "background-origin: text",
        "background-clip: margin-box",
        "mask-clip: text",
        "selector(::selection:window-inactive)",
        "selector(::-webkit-slider-anything)",
        "selector(:window-inactive)",
    ];
    for condition in others {
        assert!(!supports(condition), "{condition}");
    }
}

#[test]
fn a_terminal_denies_what_cells_cannot_show() {
    assert!(supports("box-shadow: 0 0 1px"));
    rvst_core::Medium::Terminal.adopt();
    assert!(!supports("box-shadow: 0 0 1px") && supports("border: solid"));
    rvst_core::Medium::Window.adopt();
}
