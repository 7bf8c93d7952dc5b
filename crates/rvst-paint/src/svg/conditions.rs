//! The attributes by which an element is drawn only for some readers.
//!
//! <https://svgwg.org/svg2-draft/struct.html#ConditionalProcessing>

use std::sync::LazyLock;

use rvst_tree::{Element, atom};

const EXTENSIONS: [&str; 2] =
    ["http://www.w3.org/1999/xhtml", "http://www.w3.org/1998/Math/MathML"];

static LANGUAGES: LazyLock<Vec<String>> = LazyLock::new(|| {
    let known = sys_locale::get_locales().filter(|tag| !matches!(&**tag, "C" | "POSIX"));
    let tags: Vec<_> = known.map(|tag| primary(&tag)).collect();
    if tags.is_empty() { vec!["en".into()] } else { tags }
});

fn primary(tag: &str) -> String {
    tag.trim().split('-').next().unwrap_or_default().to_ascii_lowercase()
}

pub(super) fn hold(element: &Element) -> bool {
    let has_all = |wanted: &str| {
        !wanted.trim().is_empty() && wanted.split_whitespace().all(|it| EXTENSIONS.contains(&it))
    };
    let speaks_any = |tags: &str| tags.split(',').any(|tag| LANGUAGES.contains(&primary(tag)));
    element.attribute(&atom!("requiredExtensions")).is_none_or(has_all)
        && element.attribute(&atom!("systemLanguage")).is_none_or(speaks_any)
}

/// Whether a `switch` may choose it.
pub(super) fn is_choice(element: &Element) -> bool {
    const GRAPHICS: [&str; 15] = [
        "a",
        "circle",
        "ellipse",
        "foreignObject",
        "g",
        "image",
        "line",
        "path",
        "polygon",
        "polyline",
        "rect",
        "svg",
        "switch",
        "text",
        "use",
    ];
    GRAPHICS.contains(&&*element.name) && hold(element)
}
