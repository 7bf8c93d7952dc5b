//! What the user sees and points at.

use rvst_core::{ElementState, NodeId, Point};
use rvst_layout::DomPosition;
use rvst_paint::HitMode;
use rvst_style::values::{AppRegion, Cursor, Keyword, UserSelect};
use serde::Deserialize;

use super::{Answer, json};
use crate::{Engine, Stage};

#[derive(Clone, Copy, Deserialize)]
pub(super) struct Position {
    node: u32,
    offset: u32,
    #[serde(default)]
    upstream: Option<bool>,
}

#[derive(Deserialize)]
pub(super) struct Range {
    start: Position,
    end: Position,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) enum Request {
    HitTest {
        x: f32,
        y: f32,
        all: bool,
    },
    SetSelection {
        range: Option<Range>,
        composing: Option<Range>,
        caret: Option<Position>,
    },
    /// Makes the frame, which starts loading the backgrounds in it.
    Paint,
    /// What the sheets say that is not honoured, each with its place.
    SheetProblems,
}

pub(super) fn serve(engine: &mut Engine, request: Request) -> Answer {
    match request {
        Request::HitTest { x, y, all } => {
            let stage = engine.stage();
            let hits = stage.hit_test(Point::new(x, y), HitMode::Pointer);
            let style = hits.iter().find_map(|&node| stage.styles.style(node));
            let drags_window = style.is_some_and(|style| style.ui.app_region == AppRegion::Drag);
            let ids: Vec<u32> =
                hits.iter().take(if all { usize::MAX } else { 1 }).map(|node| node.get()).collect();
            json(
                serde_json::json!({ "ids": ids, "cursor": cursor(&stage, &hits).as_str(), "dragsWindow": drags_window }),
            )
        }
        Request::SetSelection { range, composing, caret } => {
            let position =
                |at: Position| Some(DomPosition { node: NodeId::new(at.node)?, offset: at.offset });
            let span = |range: Range| position(range.start).zip(position(range.end));
            engine.painting.range = range.and_then(span);
            engine.painting.composing = composing.and_then(span);
            engine.painting.caret =
                caret.and_then(|caret| Some((position(caret)?, caret.upstream == Some(true))));
            engine.painting.last = None;
            json(())
        }
        Request::SheetProblems => {
            engine.update_style();
            let problems = engine.styles.diagnostics().into_iter();
            json(
                problems
                    .map(|each| {
                        format!("{}:{}:{}: {}", each.url, each.line, each.column, each.message)
                    })
                    .collect::<Vec<_>>(),
            )
        }
        Request::Paint => {
            engine.frame();
            json(())
        }
    }
}

fn cursor(stage: &Stage<'_>, hits: &[NodeId]) -> Cursor {
    let Some((element, style)) =
        hits.iter().find_map(|&node| Some((node, stage.styles.style(node)?)))
    else {
        return Cursor::Default;
    };
    let on_text =
        stage.document.text(hits[0]).is_some() && style.ui.user_select != UserSelect::None;
    match style.ui.cursor {
        Cursor::Auto
            if on_text || stage.document.state(element).contains(ElementState::READ_WRITE) =>
        {
            Cursor::Text
        }
        Cursor::Auto => Cursor::Default,
        chosen => chosen,
    }
}
