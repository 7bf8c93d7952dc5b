//! Blocks of declarations as script edits them, and the other answers that script gets.

use rvst_style::ComputedStyle;
use rvst_style::cssom::*;

fn value(block: &Declarations, name: &str) -> String {
    block.get(name).unwrap_or_default().0
}

#[test]
fn a_block_is_written_in_normal_form() {
    let block = Declarations::parse(
        "COLOR:#f00;top:0;opacity:0;junk;width:red;margin:0 0 0 0!important;--a: b  c ;flex:1;display:FLEX;animation-name:Up",
    );
    assert_eq!(
        block.to_string(),
        "color: rgb(255, 0, 0); top: 0px; opacity: 0; margin: 0px !important; --a: b  c; flex: 1 1 0%; \
         display: flex; animation-name: Up;"
    );
}

#[test]
fn longhands_are_read_from_shorthands_and_back() {
    let mut block = Declarations::parse("padding: 1px 2px; margin: var(--m)");
    assert_eq!([value(&block, "padding-left"), value(&block, "margin-left")], ["2px", ""]);
    assert!(block.set("padding-top", "2px", false));
    assert_eq!(value(&block, "padding"), "2px 2px 1px");
    assert!(block.set("padding-left", "", false));
    assert_eq!([value(&block, "padding"), value(&block, "padding-right")], ["", "2px"]);
    assert!(block.set("padding", "", false));
    assert_eq!(block.to_string(), "margin: var(--m);");
}

#[test]
fn a_value_cannot_add_or_swallow_declarations() {
    let mut block = Declarations::parse("top: 1px");
    for (name, text) in [
        ("left", "0; color: red"),
        ("--a", "b; color: red"),
        ("--a", "'open"),
        ("--a", "("),
        ("--a:b;color", "red"),
        ("left", "0 !important"),
    ] {
        assert!(!block.set(name, text, false), "{name}: {text}");
    }
    assert_eq!(block.to_string(), "top: 1px;");
}

#[test]
fn supports_answers_as_tailwind_and_libraries_need() {
    assert!(supports("color: color-mix(in lab, red, red)"));
    assert!(supports("(backdrop-filter: var(--tw))"));
    assert!(supports(
        "(not (-webkit-appearance: -apple-pay-button)) or (contain-intrinsic-size: 1px)"
    ));
    assert!(!supports("((-webkit-hyphens: none) and (not (margin-trim: inline)))"));
    assert!(!supports_declaration("-webkit-backdrop-filter", "none"));
}

#[test]
fn colours_fonts_and_transforms_are_read_for_canvas() {
    let initial = ComputedStyle::initial();
    assert_eq!(parse_color("hsl(0 100% 50% / 50%)", &initial).unwrap().rgba, [255, 0, 0, 128]);
    let font = parse_font("bold 2em serif", &initial).unwrap();
    assert_eq!((font.font_size, font.font_weight), (32.0, 700.0));
    assert!(parse_font("inherit", &initial).is_none());
    assert_eq!(parse_transform("scale(2) translate(3px)").unwrap()[12], 6.0);
}
