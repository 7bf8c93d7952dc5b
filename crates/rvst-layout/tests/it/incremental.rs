//! After any edits, the layout that was kept up to date equals one made from nothing.

use fastrand::Rng;
use rvst_core::NodeId;
use rvst_core::ops::Op;

use crate::page::{Page, describe};

const SHEET: &str = "<style>
    .a::before { content: counter(n) '. '; counter-increment: n }
    .b::after { content: open-quote 'x' close-quote; display: block; padding: 2px }
    .c { counter-reset: n 3; color: red } .c > * { margin: 3px; font-size: 12px }
    .d::before { content: ''; position: absolute; inset: 2px 10% } .e:hover, .e + * { color: blue; width: 90px }
    .e::first-letter { initial-letter: 2 }
    dialog { display: block } dialog::backdrop { background: black }
</style>";

/// Declarations, with `|` between them.
pub const DECLARATIONS: &str = "display:block|display:inline|display:inline-block|display:flex|\
    display:flex;flex-direction:column|display:flex;flex-wrap:wrap|display:inline-flex|display:none|\
    display:grid|display:grid;grid-template-columns:1fr auto|display:grid;grid-template-rows:1fr 20%|\
    display:contents|display:table|display:table-row|display:table-cell|display:table-caption|\
    display:table-row-group|display:list-item|display:list-item;list-style:decimal inside|display:flow-root|\
    display:-webkit-box;-webkit-box-orient:vertical;-webkit-line-clamp:2|float:left|float:right|clear:both|\
    position:relative|position:relative;top:10%;left:4px|position:absolute|position:absolute;inset:5px|\
    position:absolute;right:0;top:50%|position:fixed|position:fixed;bottom:0|position:sticky;top:0|\
    width:50px|width:60%|width:max-content|width:200px|min-width:120px|max-width:80px|height:40px|\
    height:100%|height:50%|min-height:70px|max-height:30px|min-height:50%|aspect-ratio:2|margin:10px|\
    margin:auto|margin-top:-6px|margin-bottom:20px|padding:5px|padding:3%|border:2px solid|\
    border:4px solid red|border-color:green|border-collapse:collapse|table-layout:fixed|overflow:hidden|\
    overflow:auto|overflow:hidden;text-overflow:ellipsis;white-space:nowrap|flex:1|flex:0 0 40px|order:-1|\
    align-items:center|align-items:baseline|align-content:center|justify-content:space-between|gap:6px|\
    grid-column:span 2|display:grid;grid-template-columns:subgrid;grid-column:span 2|\
    display:grid;grid-template-rows:subgrid;grid-row:span 2|flex-flow:column wrap|font-size:24px|font-weight:700|line-height:30px|white-space:pre-wrap|\
    text-align:center|text-align:justify|text-indent:12px|vertical-align:middle|vertical-align:top|\
    direction:rtl|word-break:break-all|text-transform:uppercase|color:green|opacity:.5|z-index:1|\
    transform:scale(2)|transform:translate(9px,4px)|box-shadow:0 0 9px|text-shadow:0 9px|filter:blur(2px)|\
    visibility:collapse|contain:size|container-type:inline-size|box-sizing:border-box|\
    columns:2|columns:60px;column-rule:2px solid|column-span:all|break-inside:avoid|break-before:column|\
    columns:2;column-height:30px|display:inline list-item|justify-items:baseline|text-emphasis:dot|\
    columns:3;height:40px;column-fill:auto|border-image:linear-gradient(red,blue) 1/1/9px";

const TEXTS: [&str; 7] = [
    "one",
    " ",
    "",
    "two words ",
    " a longer run of words that will have to wrap",
    "x\ny",
    "\u{5D0}\u{5D1} b",
];
const MARKUP: [&str; 12] = [
    "<div>text</div>",
    "<div><p>one two</p><p>three</p></div>",
    "<span>a <b>b</b> c</span>",
    "plain text ",
    "<br>",
    "<canvas width=40 height=20></canvas>",
    "<ol><li>one<li>two</ol>",
    "<table><tr><td>a<td>b c<tr><td rowspan=2>d<td>e<tr><td>f</table>",
    "<button>go</button>",
    "<fieldset><legend>l</legend>f</fieldset>",
    "<div style='display:flex'><div>a b</div><div>c</div></div>",
    "<dialog>d</dialog>",
];

fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}

pub fn edit_at_random(page: &mut Page, rng: &mut Rng, declarations: &[&str]) -> String {
    let root = page.node("root");
    let document = &page.document;
    let nodes: Vec<NodeId> = document.subtree(root).collect();
    let elements: Vec<NodeId> =
        nodes.iter().copied().filter(|&node| document.element(node).is_some()).collect();
    let (node, element) = (pick(rng, &nodes), pick(rng, &elements));
    let children: Vec<Option<NodeId>> =
        document.children(element).map(Some).chain([None]).collect();
    let before = pick(rng, &children);
    let apply = |page: &mut Page, op: Op<'_>| {
        page.document.apply(op).unwrap();
        format!("{op:?}")
    };
    let set = |page: &mut Page, name: &str, value: &str| {
        page.edit().set_attribute(element, name, Some(value)).unwrap();
        format!("{element:?} {name}={value}")
    };
    match rng.u8(..20) {
        0..=1 if node != root => apply(page, Op::Remove { id: node }),
        2..=3
            if node != root
                && before != Some(node)
                && !document.subtree(node).any(|each| each == element) =>
        {
            apply(page, Op::Move { id: node, parent: element, before })
        }
        4..=7 if document.text(node).is_some() => {
            apply(page, Op::SetText { id: node, text: pick(rng, &TEXTS) })
        }
        8..=10 if nodes.len() < 60 => {
            let markup = pick(rng, &MARKUP);
            page.edit().insert_html(element, before, markup).unwrap();
            format!("{markup} into {element:?} before {before:?}")
        }
        11 => set(page, "class", pick(rng, &["", "a", "b", "c", "d", "e", "a b"])),
        12 => set(
            page,
            pick(rng, &["colspan", "rowspan", "start", "width"]),
            pick(rng, &["1", "2", "3"]),
        ),
        13 if rng.u8(..3) == 0 => {
            let is_dialog =
                |node: &&NodeId| &*document.element(**node).unwrap().name == "dialog" && rng.bool();
            let dialogs: Vec<u32> =
                elements.iter().filter(is_dialog).map(|node| node.get()).collect();
            apply(page, Op::SetTopLayer { nodes: &dialogs })
        }
        13 => {
            page.viewport.width = pick(rng, &[300.0, 500.0, 800.0]);
            format!("width {}", page.viewport.width)
        }
        _ => {
            let old = document.element(element).unwrap().attribute_named("style").unwrap_or("");
            let mut kept: Vec<&str> =
                old.split_terminator(';').filter(|_| rng.u8(..5) > 0).collect();
            kept.push(pick(rng, declarations));
            let style = kept.join(";");
            set(page, "style", &style)
        }
    }
}

/// A subtree with its node ids, for reading a failure.
fn markup(page: &Page, node: NodeId) -> String {
    let Some(element) = page.document.element(node).filter(|element| &*element.name != "style")
    else {
        return page.document.text(node).map(|text| text.to_string()).unwrap_or_default();
    };
    let attributes: String =
        element.attributes.iter().map(|each| format!(" {}='{}'", each.name, each.value)).collect();
    let inside: String = page.document.children(node).map(|child| markup(page, child)).collect();
    format!("<{0} #{1}{attributes}>{inside}</{0}>", element.name, node.get())
}

fn run(seed: u64) {
    let mut rng = Rng::with_seed(seed);
    let declarations: Vec<&str> = DECLARATIONS.split('|').collect();
    let start: String = (0..3).map(|_| pick(&mut rng, &MARKUP)).collect();
    let mut page = Page::new(&format!("{SHEET}<div id=root>{start}</div>"));
    for step in 0..80 {
        let mut edits = Vec::new();
        for _ in 0..pick(&mut rng, &[1, 1, 1, 2, 4]) {
            edits.push(edit_at_random(&mut page, &mut rng, &declarations));
            if rng.bool() {
                page.restyle();
            }
        }
        page.update();
        let fresh = page.fresh_layout();
        let (kept, wanted) = (describe(page.tree()), describe(fresh.tree()));
        if kept != wanted {
            let at = kept.lines().zip(wanted.lines()).take_while(|(a, b)| a == b).count();
            let near = |text: &str| {
                text.lines().skip(at.saturating_sub(1)).take(3).collect::<Vec<_>>().join("\n")
            };
            let page = markup(&page, page.document.body().unwrap());
            panic!(
                "seed {seed}, step {step}: {edits:?}\n{page}\nkept:\n{}\nfresh:\n{}",
                near(&kept),
                near(&wanted)
            );
        }
        assert_eq!(
            page.tree().box_count(),
            fresh.tree().box_count(),
            "seed {seed} leaks after {edits:#?}"
        );
    }
}

/// `LAYOUT_SEEDS=100..5000` searches further.
#[test]
fn edits_give_the_same_layout_as_a_fresh_one() {
    let seeds = std::env::var("LAYOUT_SEEDS").unwrap_or_else(|_| "0..40".to_owned());
    let (first, end) = seeds.split_once("..").unwrap();
    (first.parse().unwrap()..end.parse().unwrap()).for_each(run);
}

#[test]
fn a_subgrid_s_item_that_grows_makes_the_outer_track_grow() {
    let mut page = Page::new(
        "<div id=outer style='display:grid'><div style='display:grid;grid-template-rows:subgrid;\
         grid-row:span 2;padding:3%'><div id=item style='display:table'>a longer line</div></div></div>",
    );
    let (item, before) = (page.node("item"), page.rect("outer").height);
    page.edit().insert_html(item, None, "<div style='height:70px'></div>").unwrap();
    page.update();
    assert_eq!(page.rect("outer").height, before + 70.0);
}

#[test]
fn a_legend_whose_fieldset_loses_its_box_is_an_ordinary_cell() {
    let mut page = Page::new(
        "<div style='display:table-row'><fieldset id=set><legend style='display:table-cell'>a</legend></fieldset></div>",
    );
    page.set_style("set", "display:contents");
    let fresh = page.fresh_layout();
    assert_eq!(describe(page.tree()), describe(fresh.tree()));
}
