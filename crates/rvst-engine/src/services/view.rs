//! What the user sees and points at.

use rvst_core::{ElementState, NodeId, Point};
use rvst_layout::DomPosition;
use rvst_paint::HitMode;
use rvst_protocol::Result;
use rvst_protocol::services::view::{BoundaryPoint, Highlights, View};
use rvst_style::values::{AppRegion, Cursor, Keyword, UserSelect};

use crate::{Engine, Stage};

impl View for Engine {
    fn hit_test(&mut self, x: f32, y: f32) -> Result<Option<[f64; 3]>> {
        let stage = self.stage();
        let hits = stage.hit_test(Point::new(x, y), HitMode::Pointer);
        let style = hits.iter().find_map(|&node| stage.styles.style(node));
        let drags_window = style.is_some_and(|style| style.ui.app_region == AppRegion::Drag);
        let cursor = cursor(&stage, &hits) as u32;
        Ok(hits.first().map(|top| [top.get().into(), cursor.into(), drags_window.into()]))
    }

    fn hit_test_all(&mut self, x: f32, y: f32) -> Result<Vec<NodeId>> {
        Ok(self.stage().hit_test(Point::new(x, y), HitMode::Pointer))
    }

    fn cursor_name(&mut self, cursor: usize) -> Result<&'static str> {
        Ok(Cursor::ALL.get(cursor).map_or(Cursor::Default, |each| each.1).as_str())
    }

    fn set_selection(&mut self, Highlights { range, composing, caret }: Highlights) -> Result<()> {
        self.painting.range = range.and_then(span);
        self.painting.composing = composing.and_then(span);
        self.painting.caret = caret.and_then(|(at, upstream)| Some((position(at)?, upstream)));
        self.painting.last = None;
        Ok(())
    }

    fn set_highlights(&mut self, highlights: Vec<(String, Vec<[BoundaryPoint; 2]>)>) -> Result<()> {
        let spans = |ranges: Vec<_>| ranges.into_iter().filter_map(span).collect();
        self.painting.custom =
            highlights.into_iter().map(|(name, ranges)| (name, spans(ranges))).collect();
        self.painting.last = None;
        Ok(())
    }

    fn paint(&mut self) -> Result<()> {
        self.frame();
        self.look_ahead();
        Ok(())
    }

    fn sheet_problems(&mut self) -> Result<Vec<String>> {
        self.update_style();
        let problems = self.styles.diagnostics().into_iter();
        Ok(problems
            .map(|it| format!("{}:{}:{}: {}", it.url, it.line, it.column, it.message))
            .collect())
    }
}

fn position(at: BoundaryPoint) -> Option<DomPosition> {
    Some(DomPosition { node: NodeId::new(at.node)?, offset: at.offset })
}

fn span([start, end]: [BoundaryPoint; 2]) -> Option<(DomPosition, DomPosition)> {
    position(start).zip(position(end))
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
