//! Broken and extreme CSS neither panics nor hangs, and the rest of the sheet still applies.

use rvst_style::cssom::{Declarations, matches_media, supports};
use rvst_style::property_names;

use crate::page::{GREEN, Page};

fn survives(css: &str) {
    let mut page = Page::new(&format!("#t {{ color: green }} {css}"), "<div><p id=t></p></div>");
    assert_eq!(page.value("t", "color"), GREEN);
    page.styles.diagnostics();
}

#[test]
fn deep_nesting_is_refused() {
    let deep = |open: &str, middle: &str, close: &str| {
        format!("{}{middle}{}", open.repeat(20_000), close.repeat(20_000))
    };
    survives(&deep("a {", "", "}"));
    survives(&deep("& & {", "top: 0", "}"));
    survives(&deep("@media all {", "", "}"));
    survives(&format!("{} {{ top: 0 }}", deep(":is(", "p", ")")));
    survives(&format!("p {{ top: {} }}", deep("calc(", "1px", ")")));
    survives(&format!("p {{ top: {} }}", deep("var(--a,", "1px", ")")));
    survives(&format!("@media {0} {{}} @supports {0} {{}}", deep("(", "a", ")")));
    survives(&format!("{} p {{ top: 0 }}", "* + ".repeat(20_000)));
}

#[test]
fn variables_cannot_grow_or_chain_without_end() {
    let doubling: String =
        (1..60).map(|at| format!("--v{at}: var(--v{0}) var(--v{0});", at - 1)).collect();
    let mut page =
        Page::new(&format!("p {{ --v0: x; {doubling} width: var(--v59, 3px) }}"), "<p id=t>");
    assert_eq!(page.value("t", "width"), "3px");
    let chain: String = (1..20_000).map(|at| format!("--v{at}: var(--v{});", at - 1)).collect();
    survives(&format!("p {{ {chain} }}"));
}

#[test]
fn extreme_numbers_become_finite() {
    let mut page = Page::new("", "<p id=t>");
    for name in property_names() {
        for value in [
            "1e39",
            "-1e39px",
            "1e39%",
            "calc(1px / 0)",
            "calc(0 / 0)",
            "calc(-infinity * 1%)",
            "1e39deg",
            "1e39s",
            "1e39em",
        ] {
            page.set("t", "style", &format!("{name}: {value}"));
            page.update();
            let text = format!("{:?}", page.styles.style(page.id("t")).unwrap().non_initial());
            assert!(!text.contains("e+3"), "{name}: {value} gave {text}");
        }
    }
}

#[test]
fn mangled_sheets_are_read_without_a_panic() {
    let values = include_str!("../data/computed-values.txt")
        .lines()
        .filter_map(|line| line.split(" | ").next());
    let values: Vec<_> = values.collect();
    let pieces = [
        "{",
        "}",
        "(",
        ")",
        "[",
        "]",
        ";",
        ":",
        ",",
        "'",
        "\"",
        "\\",
        "/*",
        "*/",
        "!important",
        "&",
        "é",
        "\0",
        "\n",
        "url(",
        "var(--a",
        "@media ",
        "@import ",
        "@layer ",
        "@container ",
        "@supports ",
        "@property --a",
        "@font-face",
        "@keyframes a",
        "@scope",
        " to ",
        "p",
        "::before",
        ":has(",
        "/",
        " ",
        "0",
        "-",
        "<",
        "=",
        "none",
        "auto",
    ];
    let mut rng = fastrand::Rng::with_seed(1);
    let mut page = Page::new("", "<p id=t></p>");
    for _ in 0..std::env::var("RVST_SEEDS").map_or(3000, |text| text.parse().unwrap()) {
        let mut text: Vec<char> = values[rng.usize(..values.len())].chars().collect();
        for _ in 0..rng.usize(..5) {
            let at = rng.usize(..=text.len());
            text.splice(
                at..rng.usize(at..=text.len().min(at + 6)),
                pieces[rng.usize(..pieces.len())].chars(),
            );
        }
        let (text, start): (String, _) =
            (text.into_iter().collect(), pieces[rng.usize(..pieces.len())]);
        page.append(
            "body",
            &format!("<style id=own>p {{ {text} }} {start}{text} {{ {text} }}</style>"),
        );
        page.update();
        page.styles.diagnostics();
        page.remove("own");
        supports(&text);
        matches_media(&format!("({text})"), &page.viewport);
        let written = Declarations::parse(&text).to_string();
        assert_eq!(
            Declarations::parse(&written).names(),
            Declarations::parse(&text).names(),
            "{text}"
        );
    }
}
