//! Sheets come and go, load from files, and say what they hold that is not honoured.

use std::io;
use std::sync::Arc;

use rvst_core::{NodeId, Resource, ResourceError, Resources};
use rvst_style::{FontSource, SheetEdit, SheetOwner};

use crate::page::{BLACK, GREEN, Page, RED};

struct Files(Vec<(&'static str, Vec<u8>)>);

impl Resources for Files {
    fn read(&self, url: &str) -> Result<Resource, ResourceError> {
        let missing = || ResourceError::Failed(Arc::new(io::Error::other("there is no such file")));
        let file = self.0.iter().find(|file| url.strip_prefix("http://app.test/") == Some(file.0));
        Ok(Resource {
            bytes: file.ok_or_else(missing)?.1.clone().into(),
            content_type: String::new(),
        })
    }

    fn is_local(&self, url: &str) -> bool {
        url.starts_with("http://app.test/")
    }
}

fn linked(href: &str, files: Vec<(&'static str, Vec<u8>)>) -> Page {
    let mut page = Page::unstyled(&format!("<link id=link rel=stylesheet href={href}><p id=t>"));
    page.styles.set_resources(Arc::new(Files(files)));
    page.styles.set_base_url("http://app.test/");
    page.update();
    page
}

#[test]
fn sheets_apply_in_tree_order_and_can_leave() {
    let mut page = Page::new("p { color: red }", "<p id=t></p>");
    page.append(
        "body",
        "<style id=late>p { color: green }</style><style media=print>p { color: blue }</style>",
    );
    assert_eq!(page.value("t", "color"), GREEN);
    page.remove("late");
    assert_eq!(page.value("t", "color"), RED);
}

#[test]
fn imports_resolve_against_their_sheet_and_may_form_a_cycle() {
    let mut page = linked("css/a.css", vec![
        ("css/a.css", b"@import 'in/b.css' layer(low) screen; @import url(gone.css); p { color: green }".into()),
        ("css/in/b.css", b"@import '../a.css'; #t { color: red; background: url(x.png) } \
            @font-face { font-family: F; src: url(f.eot) format('eot'), url(f.woff2); font-weight: 100 900 }".into()),
    ]);
    assert_eq!(page.value("t", "color"), GREEN);
    assert_eq!(page.value("t", "background-image"), "url(\"http://app.test/css/in/x.png\")");
    let face = &page.styles.font_faces()[0];
    assert_eq!(face.sources, [FontSource::Url("http://app.test/css/in/f.woff2".into())]);
    assert_eq!(face.weight, Some(100.0..=900.0));
    assert_eq!(page.styles.take_settled_links(), [(page.id("link"), true)]);
    assert!(page.styles.take_warnings()[0].contains("css/gone.css"));
}

#[test]
fn a_remote_sheet_applies_when_it_arrives() {
    let mut page = linked("https://far.test/a.css", Vec::new());
    assert_eq!(page.styles.take_sheet_requests(), ["https://far.test/a.css".into()]);
    assert_eq!(page.value("t", "color"), BLACK);
    let resource =
        Resource { bytes: b"p { color: green }"[..].into(), content_type: "text/css".into() };
    page.styles.provide_sheet("https://far.test/a.css", Ok(resource));
    assert_eq!(page.value("t", "color"), GREEN);
}

#[test]
fn files_are_read_as_editors_save_them() {
    let css = "p::after {\r\n content: 'é' }";
    let utf16 = [0xfeff].into_iter().chain(css.encode_utf16()).flat_map(u16::to_le_bytes).collect();
    let legacy = b"@charset \"windows-1252\"; p::after { content: '\xe9' }".into();
    for bytes in [css.into(), format!("\u{feff}{css}").into(), utf16, legacy] {
        let mut page = linked("a.css", vec![("a.css", bytes)]);
        assert_eq!(page.value("t::after", "content"), "\"é\"");
        assert!(page.styles.take_warnings().is_empty());
    }
    let mut page = linked("a.css", vec![("a.css", b"p::after { content: '\xe9' }".into())]);
    assert!(page.styles.take_warnings()[0].contains("not valid UTF-8"));
}

#[test]
fn script_edits_and_adopts_sheets() {
    let mut page = Page::new("p { color: red }", "<p id=t></p>");
    let own = SheetOwner::Element(page.id("sheet"));
    page.styles.edit_sheet(&page.document, own, SheetEdit::Disable(true));
    assert_eq!(page.value("t", "color"), BLACK);
    page.styles.edit_sheet(&page.document, own, SheetEdit::Reset);
    let made = SheetOwner::Constructed(1);
    page.styles.edit_sheet(
        &page.document,
        made,
        SheetEdit::Replace(vec!["p { color: green }".into()]),
    );
    page.styles.adopt_sheets(&page.document, NodeId::DOCUMENT, vec![1]);
    assert_eq!(page.value("t", "color"), GREEN);
    page.styles.edit_sheet(&page.document, made, SheetEdit::Splice(0, 1, Vec::new()));
    assert_eq!(page.value("t", "color"), RED);
}

#[test]
fn what_is_not_honoured_is_named_once_with_its_position() {
    let css = "a { colour: red; -moz-tab-size: 2 }\nb { colour: blue; width: red }\n:nope {}\n@weird x {}\np::target-text {}";
    let found = Page::new(css, "").styles.diagnostics();
    let found: Vec<_> = found.iter().map(|each| (each.line, each.column, &*each.message)).collect();
    assert_eq!(
        found,
        [
            (1, 5, "the property `colour` is not supported"),
            (2, 19, "`width: red` is invalid or not supported"),
            (3, 1, "the selector `:nope` is invalid or not supported"),
            (4, 2, "`@weird x` is invalid or not supported"),
            (5, 1, "the pseudo-element `::target-text` is not supported"),
        ]
    );
}

#[test]
fn inline_styles_are_diagnosed_too() {
    let found = Page::new("", "<p style='colour: red'>").styles.diagnostics();
    assert_eq!(
        [&*found[0].url, &*found[0].message],
        ["style attribute", "the property `colour` is not supported"]
    );
}

#[test]
fn matched_rules_are_listed_weakest_first() {
    let page =
        Page::new("#t { top: 0 !important }\n.a { left: 0 }", "<i id=t class=a style='right: 0'>");
    let rules = page.styles.matched_rules(&page.document, page.id("t"));
    let authored = rules.iter().filter(|rule| rule.origin != "user-agent");
    let found: Vec<_> =
        authored.map(|rule| (&*rule.selector, rule.line, &*rule.declarations[0].1)).collect();
    assert_eq!(found, [(".a", 2, "0"), ("#t", 1, "0 !important"), ("", 1, "0")]);
}
