//! A lone run of text takes a short way through layout, and ends up as it would by the long one.

use rvst_layout::FragmentKind;

use crate::page::Page;

/// The box, its ink, its lines and its text.
fn measure(outer: &str, style: &str, content: &str) -> String {
    let mut page = Page::new(&format!(
        "<div style='{outer}'><div id=it style='{style}'>{content}</div>x</div>"
    ));
    let id = page.box_of("it");
    let own = &page.tree()[id];
    let paragraph = own.paragraph.as_ref().unwrap();
    let lines: Vec<_> = paragraph.lines().iter().map(|line| line.rect).collect();
    let fragments = paragraph.lines().iter().flat_map(|line| paragraph.fragments_of(line));
    let texts: Vec<_> = fragments
        .filter_map(|fragment| match &fragment.kind {
            FragmentKind::Text(text) => Some((fragment.rect, text.ascent, text.text())),
            _ => None,
        })
        .collect();
    format!("{:?} {:?} {lines:?} {texts:?}", own.rect, own.ink)
}

#[test]
fn a_label_is_laid_out_like_any_other_paragraph() {
    let outers = [
        "",
        "width: min-content",
        "width: max-content",
        "display: flex; align-items: baseline; width: 90px",
    ];
    let styles = [
        "",
        "text-align: center; padding: 3.3px; line-height: 31px",
        "text-align: justify; text-align-last: justify",
        "text-align: right; white-space: nowrap; letter-spacing: 0.7px",
        "white-space: pre-wrap",
        "word-break: break-all",
        "overflow-wrap: anywhere",
        "overflow-wrap: break-word; text-indent: 9px",
        "letter-spacing: -20px",
        "font-size: 0",
    ];
    for text in ["12345", "a well-known  pair", " spaced ", "soft&shy;ly, naïve"] {
        for (outer, style) in outers.iter().flat_map(|outer| styles.map(|style| (outer, style))) {
            // An empty positioned box changes nothing, but is a second item.
            let general = format!("<i style='position: fixed'></i>{text}");
            assert_eq!(
                measure(outer, style, text),
                measure(outer, style, &general),
                "{outer} | {style} | {text}"
            );
        }
    }
}
