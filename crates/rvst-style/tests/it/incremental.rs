//! After random edits under random rules, the styles equal those of an engine that starts afresh.

use std::iter::successors;

use fastrand::Rng;
use rvst_core::ops::Op;
use rvst_core::{ElementState, NodeId, Size};
use rvst_style::{ComputedStyle, FallbackMetrics, Pseudo, StyleEngine};
use rvst_tree::{Builder, Journal};

use crate::page::Page;

const TAGS: &[&str] = &["div", "span", "b"];
const CLASSES: &[&str] = &["", "a", "b", "c", "a b", "b c"];
const SIMPLE: &[&str] = &[
    ".a",
    ".b",
    ".c",
    "#x",
    "[title]",
    "[title=on]",
    ":hover",
    ":focus",
    ":empty",
    ":first-child",
    ":last-child",
    ":only-child",
    ":nth-child(2n)",
    ":nth-last-child(2)",
    ":first-of-type",
    ":last-of-type",
    ":lang(fr)",
    ":dir(rtl)",
];
const DECLARATIONS: &[&str] = &[
    "color: red",
    "color: blue !important",
    "display: none",
    "display: flex",
    "display: contents",
    "display: list-item",
    "font-size: 2em",
    "font-size: 0.5rem",
    "font-family: monospace",
    "width: 10vw",
    "width: inherit",
    "width: 5cqw",
    "height: 2rem",
    "margin-inline-start: 1em",
    "--v: 3px",
    "--v: calc(var(--w, 1px) + 1em)",
    "--w: 2px",
    "--own: 1em",
    "--own: inherit",
    "top: var(--v, var(--own))",
    "content: attr(title)",
    "content: attr(class)",
    "float: left",
    "text-decoration: underline",
    "container-type: inline-size",
    "container-name: box",
    "color-scheme: dark",
    "background: light-dark(red, blue)",
    "border: 1px solid",
    "all: unset",
];

fn pick<T: Copy>(rng: &mut Rng, items: &[T]) -> T {
    items[rng.usize(..items.len())]
}

fn compound(rng: &mut Rng, depth: u32, in_has: bool) -> String {
    let mut text = String::from(pick(rng, &["*", "*", "*", "div", "span"]));
    for _ in 0..rng.usize(..3) {
        text += &match rng.u32(..12) {
            0 if depth > 0 => format!(":not({})", selector(rng, depth - 1, in_has)),
            1 if depth > 0 => format!(":is({})", selector(rng, depth - 1, in_has)),
            2 if depth > 0 => format!(":nth-child(odd of {})", selector(rng, depth - 1, in_has)),
            3 | 4 if depth > 0 && !in_has => format!(
                ":has({}{})",
                pick(rng, &["", "> ", "+ ", "~ "]),
                selector(rng, depth - 1, true)
            ),
            _ => pick(rng, SIMPLE).into(),
        };
    }
    text
}

fn selector(rng: &mut Rng, depth: u32, in_has: bool) -> String {
    let mut text = compound(rng, depth, in_has);
    for _ in 0..pick(rng, &[0, 0, 1, 1, 2]) {
        text += pick(rng, &[" ", " > ", " + ", " ~ "]);
        text += &compound(rng, depth, in_has);
    }
    text
}

fn sheet(rng: &mut Rng, count: usize) -> String {
    let rule = |index| {
        let subject = match rng.u32(..16) {
            0 => format!(":host({}) {}", pick(rng, &SIMPLE[..8]), compound(rng, 0, false)),
            1 => format!("{}::slotted({})", pick(rng, &["", ".a ", ".b"]), compound(rng, 0, false)),
            2 => format!("{}::part(p)", selector(rng, 0, false)),
            3 | 4 => format!("{}::before", selector(rng, 2, false)),
            _ => selector(rng, 2, false),
        };
        // Each rule leaves a mark of its own, so that no wrong match hides behind another rule.
        let rule = format!("{subject} {{ {}; --mark{index}: 1 }}", pick(rng, DECLARATIONS));
        match rng.u32(..14) {
            0 => format!("@media (width > 500px) {{ {rule} }}"),
            1 => format!("@container (width > 12em) {{ {rule} }}"),
            2 => format!("@container box style(--w: 2px) {{ {rule} }}"),
            3 => format!("@container style(--w) {{ {rule} }}"),
            4 => format!("@layer {{ {rule} }}"),
            _ => rule,
        }
    };
    (0..count).map(rule).collect()
}

fn markup(rng: &mut Rng, depth: u32) -> String {
    let (tag, class) = (pick(rng, TAGS), pick(rng, CLASSES));
    let inside: String =
        (0..if depth == 0 { 0 } else { rng.usize(..4) }).map(|_| markup(rng, depth - 1)).collect();
    format!("<{tag} class='{class}' part=p>{inside}{}</{tag}>", pick(rng, &["", "", "text"]))
}

fn can_host(page: &Page, id: NodeId) -> bool {
    page.document.node(id).unwrap().shadow_root.is_none()
        && &*page.document.element(id).unwrap().name != "slot"
}

fn edit(page: &mut Page, rng: &mut Rng) {
    let is_content = |&id: &NodeId| {
        ["div", "span", "b", "slot"].contains(&&*page.document.element(id).unwrap().name)
    };
    let all: Vec<_> = page.elements().into_iter().filter(is_content).collect();
    if all.len() < 3 {
        return page.append("body", &markup(rng, 3));
    }
    let (id, other) = (pick(rng, &all), pick(rng, &all));
    let children: Vec<_> = page.document.children(other).map(Some).chain([None]).collect();
    let before = pick(rng, &children);
    let mut set =
        |id, name, value| Builder::new(&mut page.document).set_attribute(id, name, value).unwrap();
    match rng.u32(..20) {
        0..=4 => set(id, "class", Some(pick(rng, CLASSES))),
        5 => set(id, "id", pick(rng, &[None, Some("x")])),
        6 => set(id, "title", pick(rng, &[None, Some("on"), Some("off")])),
        7 => set(id, pick(rng, &["lang", "dir"]), pick(rng, &[None, Some("fr"), Some("rtl")])),
        8 => set(
            pick(rng, &[id, id, NodeId::new(2).unwrap()]),
            "style",
            Some(pick(rng, DECLARATIONS)),
        ),
        9 | 10 => page.apply(Op::SetState {
            id,
            state: rng.u32(..8) & (ElementState::HOVER | ElementState::FOCUS).bits(),
        }),
        11..=13 => {
            Builder::new(&mut page.document).insert_html(other, before, &markup(rng, 1)).unwrap()
        }
        14 => page.apply(Op::Remove { id }),
        // A move into its own subtree is refused, and changes nothing.
        15 | 16 => {
            let has_left = page.document.tree_root(id) != page.document.tree_root(other);
            let is_slot = |&id: &NodeId| !page.document.assigned_nodes(id).is_empty();
            // As the bridge does, a slot gives up its nodes when it leaves their tree.
            for slot in
                page.document.subtree(id).filter(|id| has_left && is_slot(id)).collect::<Vec<_>>()
            {
                page.apply(Op::AssignSlot { slot, nodes: &[] });
            }
            let _ = page.document.apply(Op::Move { id, parent: other, before });
        }
        17 => match before.filter(|&child| page.document.text(child).is_some()) {
            Some(text) => page.apply(Op::SetText { id: text, text: pick(rng, &["", "more"]) }),
            None => page.viewport.width = pick(rng, &[400.0, 800.0]),
        },
        18 if can_host(page, id) => {
            let inside = format!(
                "<style>{}</style>{}<div><slot><b></b></slot></div>",
                sheet(rng, 4),
                markup(rng, 1)
            );
            page.attach_shadow(id, false, &inside);
        }
        _ => Builder::new(&mut page.document)
            .insert_html(other, before, &format!("<style>{}</style>", sheet(rng, 1)))
            .unwrap(),
    }
}

/// Updates as the engine does, with sizes that stand in for layout.
fn settle(styles: &mut StyleEngine, page: &Page, journal: &Journal, round: u32) {
    let size = |node: NodeId| Some(Size::new(((node.get() + round / 4) % 3 * 150) as f32, 50.0));
    styles.update(&page.document, journal, &page.viewport, &mut FallbackMetrics);
    for _ in 0..64 {
        if !styles.set_container_sizes(size) {
            return;
        }
        styles.update(&page.document, &Journal::default(), &page.viewport, &mut FallbackMetrics);
    }
    panic!("the containers never settled");
}

fn describe(styles: &StyleEngine, node: NodeId) -> [Option<String>; 3] {
    let text = |style: &std::rc::Rc<ComputedStyle>| {
        let customs: Vec<_> = style
            .custom
            .names()
            .into_iter()
            .map(|name| (style.custom.get(&name).cloned(), name))
            .collect();
        format!("{:?} {customs:?} {}", style.non_initial(), style.decorations.len())
    };
    [
        styles.style(node),
        styles.pseudo_style(node, Pseudo::Before),
        styles.pseudo_style(node, Pseudo::Marker),
    ]
    .map(|style| style.map(text))
}

fn run(seed: u64) {
    let rng = &mut Rng::with_seed(seed);
    let marks: String = (0..12)
        .map(|index| format!("@property --mark{index} {{ syntax: '*'; inherits: false }}"))
        .collect();
    let own = "@property --own { syntax: '<length>'; inherits: false; initial-value: 0px }";
    let body: String = (0..3).map(|_| markup(rng, 3)).collect();
    let mut page = Page::unstyled(&format!(
        "<style>{marks}{own}{}</style><body id=body>{body}",
        sheet(rng, 12)
    ));
    let mut styles = StyleEngine::default();
    for round in 0..16 {
        let journal = page.document.take_journal();
        settle(&mut styles, &page, &journal, round);
        let mut fresh = StyleEngine::default();
        settle(&mut fresh, &page, &Journal::default(), round);
        let mut outermost_first = page.elements();
        outermost_first
            .sort_by_key(|&id| successors(Some(id), |&id| page.document.flat_parent(id)).count());
        for node in outermost_first {
            let (kept, expected) = (describe(&styles, node), describe(&fresh, node));
            let rules = |styles: &StyleEngine| {
                styles
                    .matched_rules(&page.document, node)
                    .into_iter()
                    .filter(|rule| rule.origin == "author")
                    .map(|rule| rule.selector)
                    .collect::<Vec<_>>()
            };
            assert_eq!(
                kept,
                expected,
                "seed {seed}, round {round}, {node:?} matches {:?}, not {:?}, after {journal:?}",
                rules(&styles),
                rules(&fresh)
            );
        }
        (0..rng.usize(1..4)).for_each(|_| edit(&mut page, rng));
    }
}

/// `RVST_SEEDS=100000` searches for longer, and `RVST_FIRST_SEED` says where to begin.
#[test]
fn incremental_styles_equal_fresh_ones() {
    let setting = |name, default| std::env::var(name).map_or(default, |text| text.parse().unwrap());
    let first = setting("RVST_FIRST_SEED", 0);
    (first..first + setting("RVST_SEEDS", 60)).for_each(run);
}
