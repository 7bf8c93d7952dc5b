//! Which declaration wins, and what selectors and at-rules apply to.

use rvst_core::{ColorScheme, ElementState, Size};
use rvst_style::Pseudo;

use crate::page::{BLACK, GREEN, Page, RED};

#[test]
fn the_green_declaration_wins() {
    for css in [
        "#t { color: green } .a { color: red }",
        ".a { color: red } .a { color: green }",
        ".a { color: green !important } #t { color: red }",
        ":where(#t) { color: red } p { color: green }",
        ":is(#none, p) { color: green } .a { color: red }",
        ":is(:unknown, p) { color: green } #t, :unknown { color: red }",
        "p { color: green } @layer a { #t { color: red } }",
        "@layer a, b; @layer b { p { color: green } } @layer a { #t { color: red } }",
        "@layer a { p { color: green !important } } #t { color: red !important }",
        "@layer a { p { color: green } @layer b { #t { color: red } } }",
        "@layer a.b { p { color: green } } @layer c { p { color: red } #t { color: revert-layer } }",
        "div { color: green } p { color: red } #t { color: revert }",
        "div { color: red; > .a { color: green } }",
        "p { color: red; div & { color: green } }",
        "p { & { color: red } color: green }",
        "p { color: red; @media (width > 1px) { color: green } }",
        "div { p:first-child { color: green } }",
        "div:has(> p + i) p { color: green } div:has(> i + p) p { color: red }",
        "p:nth-child(1 of .a):not(:last-child):lang(en):dir(ltr) { color: green }",
        "[class~=A i][id^=t] { color: green }",
        "@supports (display: grid) and (not (display: mosaic)) { p { color: green } }",
        "@supports selector(:has(a)) { p { color: green } } @supports selector(:no) { p { color: red } }",
        "p { color: green } @media print, (unknown), not all { p { color: red } }",
        "@media only screen and (30em <= width < 1025px) and (hover: hover) { p { color: green } }",
        "div { --a: 1 } @container style(--a: 1) { p { color: green } }",
        "p { color: green; color: nonsense; ; junk; colour: red }",
        "@unknown { p { color: red !important } } p { --x: '}'; /* } */ color: green",
        "p { background: url(a;b}c); color: green }",
        "<!-- p { color: green } -->",
    ] {
        let mut page = Page::new(css, "<div lang=en-GB><p id=t class=a></p><i></i></div>");
        assert_eq!(page.value("t", "color"), GREEN, "{css}");
    }
}

#[test]
fn registered_properties_are_typed_and_may_not_inherit() {
    let mut page = Page::new(
        "@property --gap { syntax: '<length>'; inherits: true; initial-value: 1px }
         @property --own { syntax: '*'; inherits: false }
         #outer { font-size: 20px; --gap: 2em; --own: x } #inner { font-size: 5px } #bad { --gap: red }",
        "<div id=outer><p id=inner></p></div><p id=bad></p>",
    );
    assert_eq!(page.value("inner", "--gap"), "40px");
    assert_eq!(page.value("bad", "--gap"), "1px");
    assert_eq!(page.value("outer", "--own"), "x");
    assert_eq!(page.value("inner", "--own"), "");
}

#[test]
fn pseudo_elements_exist_only_with_content() {
    let mut page = Page::new(
        "::before { color: red } #a::before { content: attr(title) }",
        "<li id=a title=x><p id=b>",
    );
    assert!(page.styles.pseudo_style(page.id("b"), Pseudo::Before).is_none());
    assert!(page.styles.pseudo_style(page.id("a"), Pseudo::Marker).is_some());
    assert_eq!(page.value("b::before", "content"), "none");
    page.set("a", "title", "y");
    assert_eq!(page.value("a::before", "content"), "\"y\"");
}

#[test]
fn media_queries_and_viewport_units_follow_the_viewport() {
    let css = "p { width: 10vw } @media (width < 500px) { p { color: green } }
        @media (prefers-color-scheme: dark) { p { color: red } }";
    let mut page = Page::new(css, "<p id=t>");
    assert_eq!(page.value("t", "color"), BLACK);
    page.viewport.width = 400.0;
    assert_eq!([page.value("t", "color"), page.value("t", "width")], [GREEN, "40px"]);
    page.viewport.color_scheme = ColorScheme::Dark;
    assert_eq!(page.value("t", "color"), RED);
}

#[test]
fn container_queries_and_units_follow_the_container() {
    let css = "div { container: card / inline-size } p { width: 50cqw } @container card (width > 100px) { p { color: green } }";
    let mut page = Page::new(css, "<div><p id=t></div>");
    for (width, color, half) in [(200.0, GREEN, "100px"), (80.0, BLACK, "40px")] {
        assert!(page.styles.set_container_sizes(|_| Some(Size::new(width, 1.0))));
        assert_eq!([page.value("t", "color"), page.value("t", "width")], [color, half]);
        assert!(!page.styles.set_container_sizes(|_| Some(Size::new(width, 2.0))));
    }
}

#[test]
fn a_shadow_tree_has_rules_of_its_own() {
    let mut page = Page::new(
        "b { color: red } #host { width: 1px } ::part(knob) { height: 2px }",
        "<div id=host class=on><i id=light></i></div>",
    );
    let inside = "<style>:host(.on) { width: 9px; top: 3px } div { left: 1px } b { height: 9px } i { color: red }
        ::slotted(i) { left: 4px } slot { color: green }</style><b id=dark part=knob></b><slot></slot>";
    page.attach_shadow(page.id("host"), false, inside);
    assert_eq!(
        ["width", "top", "left"].map(|name| page.value("host", name)),
        ["1px", "3px", "auto"]
    );
    assert_eq!(["color", "height"].map(|name| page.value("dark", name)), [BLACK, "2px"]);
    assert_eq!(["color", "left"].map(|name| page.value("light", name)), [GREEN, "4px"]);
    page.set("host", "class", "");
    assert_eq!(page.value("host", "top"), "auto");
}

#[test]
fn the_parts_of_a_control_answer_to_pseudo_elements() {
    let css =
        "#host { appearance: auto } #host:focus::placeholder { color: green } span { width: 1px }";
    let mut page = Page::new(css, "<div id=host></div>");
    page.attach_shadow(
        page.id("host"),
        true,
        "<span id=hint pseudo=placeholder></span><span id=mark native></span>",
    );
    assert_eq!([page.value("hint", "width"), page.value("mark", "display")], ["auto", "inline"]);
    page.set_state("host", ElementState::FOCUS);
    assert_eq!(page.value("hint", "color"), GREEN);
    page.set("host", "style", "appearance: none");
    assert_eq!(page.value("mark", "display"), "none");
}

#[test]
fn items_are_blockified_through_display_contents() {
    let mut page = Page::new(
        "",
        "<div id=outer style='display: flex'><div style='display: contents'><i id=t>",
    );
    assert_eq!(page.value("t", "display"), "block");
    page.set("outer", "style", "");
    assert_eq!(page.value("t", "display"), "inline");
}
