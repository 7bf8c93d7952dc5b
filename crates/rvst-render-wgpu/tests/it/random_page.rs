//! A page that is edited at random, the same way for the same seed.

use fastrand::Rng;
use rvst_core::ops::Op;
use rvst_core::{ElementState, NodeId, Viewport};
use rvst_engine::{Engine, EngineOptions};
use rvst_tree::Builder;

const SHEET: &str = "
    body { margin: 0; font: 14px/1.4 Inter; --tone: teal }
    div, p, ul { margin: 2px; padding: 3px; border: 1px solid #8886 }
    div:hover > p, .on { background: gold; --tone: crimson }
    div:has(> .on) { outline: 2px solid var(--tone) }
    .row { display: flex; gap: 4px } .grid { display: grid; grid-template-columns: 1fr 2fr }
    .on + *, li:nth-child(odd) { color: var(--tone) } .on::before { content: 'on ' }
    @media (width < 300px) { p { font-weight: bold } }";

const MARKUP: [&str; 9] = [
    "<div></div>",
    "<div class=row><p>one</p><p>two words</p></div>",
    "<div class=grid><b>left</b><span>right, and long enough to wrap</span></div>",
    "<p>a <b>bold</b> and <i style='background: pink'>slanted run</i> of text</p>",
    "<ul><li>first<li>second</ul>",
    "<table border=1><tr><td>a<td>cell<tr><td colspan=2>wide</table>",
    "<svg width=40 height=30 viewBox='0 0 8 6'><circle cx=3 cy=3 r=2 fill=none stroke=currentColor /></svg>",
    "<span style='display: inline-block; width: 30px; height: 18px; background: var(--tone)'></span>",
    "plain text ",
];

const DECLARATIONS: [&str; 33] = [
    "background: skyblue",
    "background: linear-gradient(45deg, red, #00f8)",
    "background: radial-gradient(white, green)",
    "border: 4px solid; border-color: red blue",
    "border: 2px dashed navy",
    "border-radius: 10px",
    "border: 5px solid; border-image: linear-gradient(red, blue) 1 / 1 / 3px",
    "columns: 2; column-rule: 2px solid",
    "box-shadow: 2px 3px 6px #0008",
    "box-shadow: inset 0 0 0 3px orange",
    "opacity: 0.5",
    "mix-blend-mode: multiply",
    "filter: blur(1px) sepia(1)",
    "filter: blur(13px)",
    "backdrop-filter: invert(1)",
    "clip-path: inset(2px round 8px)",
    "mask-image: linear-gradient(black, transparent)",
    "transform: rotate(8deg)",
    "translate: 7px 5px",
    "position: relative; z-index: 2; left: 12px",
    "position: absolute; top: 20px; left: 30px",
    "position: fixed; right: 4px; bottom: 4px",
    "position: sticky; top: 0",
    "overflow: auto; height: 40px",
    "overflow: hidden; width: 70px",
    "float: right",
    "display: none",
    "display: contents",
    "visibility: hidden",
    "font-size: 20px",
    "color: purple; text-decoration: underline",
    "text-shadow: 1px 1px 2px red",
    "--tone: olive",
];

pub struct RandomPage {
    pub engine: Engine,
    rng: Rng,
}

impl RandomPage {
    pub fn new(seed: u64) -> Self {
        let viewport = Viewport {
            preferences: Default::default(),
            width: 320.0,
            height: 240.0,
            scale: [1.0, 1.5, 2.0][seed as usize % 3],
            ..Viewport::default()
        };
        let mut engine = Engine::new(EngineOptions { viewport, ..EngineOptions::default() });
        let page = format!("<!doctype html><style>{SHEET}</style><body>{}", MARKUP.concat());
        Builder::new(&mut engine.document).load(&page).unwrap();
        Self { engine, rng: Rng::with_seed(seed) }
    }

    pub fn edit(&mut self) {
        let (rng, document) = (&mut self.rng, &mut self.engine.document);
        let body = document.body().unwrap();
        let nodes: Vec<NodeId> = document.subtree(body).collect();
        let node = nodes[rng.usize(..nodes.len())];
        let element =
            if document.element(node).is_some() { node } else { document.parent(node).unwrap() };
        let holders = nodes.iter().filter(|&&each| {
            document
                .element(each)
                .is_some_and(|it| matches!(&*it.name, "div" | "body" | "li" | "td"))
        });
        let holder = *rng.choice(holders.collect::<Vec<_>>()).unwrap();
        let mut pick = |choices: &[&'static str]| choices[rng.usize(..choices.len())];
        match pick(&[
            "add", "add", "style", "style", "style", "class", "text", "remove", "move", "hover",
            "resize",
        ]) {
            "add" => Builder::new(document).insert_html(holder, None, pick(&MARKUP)),
            "style" if element != body => {
                let style = [pick(&DECLARATIONS), pick(&DECLARATIONS)].join(";");
                Builder::new(document).set_attribute(element, "style", Some(&style))
            }
            "class" => Builder::new(document).set_attribute(
                element,
                "class",
                Some(pick(&["on", "row", "grid", ""])),
            ),
            "text" if node != element => {
                document.apply(Op::SetText { id: node, text: pick(&["", "x", "some other words"]) })
            }
            "remove" if node != body => document.apply(Op::Remove { id: node }),
            "move" if !document.subtree(node).any(|each| each == holder) => {
                document.apply(Op::Move { id: node, parent: holder, before: None })
            }
            "hover" => document.apply(Op::SetState {
                id: element,
                state: (document.state(element) ^ ElementState::HOVER).bits(),
            }),
            "resize" => {
                self.engine.viewport.width =
                    if self.engine.viewport.width == 320.0 { 280.0 } else { 320.0 };
                Ok(())
            }
            _ => Ok(()),
        }
        .unwrap();
    }
}
