//! What the mouse and a finger do to menus.

use std::time::{Duration, Instant};

use rvst_core::Point;
use rvst_core::input::{InputEvent, TouchPhase};
use rvst_traits::MenuItemKind;

use crate::{Menus, Outcome};

/// Lets the mouse cross other rows on its way to a submenu.
const SUBMENU_DELAY: Duration = Duration::from_millis(200);
/// A release that is this near to where the menu opened ends the press that opened it.
const STILL_DISTANCE: f32 = 6.0;

impl Menus {
    pub(crate) fn point(&mut self, input: &InputEvent) -> Outcome {
        use InputEvent::*;
        match *input {
            MouseMove { x, y, .. } | Touch { phase: TouchPhase::Move, x, y, .. } => {
                self.move_to(Point { x, y });
                self.used_if_open()
            }
            MouseDown { x, y, .. } | Touch { phase: TouchPhase::Start, x, y, .. } => {
                self.move_to(Point { x, y });
                self.press()
            }
            MouseUp { .. } | Touch { phase: TouchPhase::End, .. } => self.release(),
            Wheel { delta_y, .. } => {
                if let Some(depth) = self.panel_under_mouse() {
                    self.panels.truncate(depth + 1);
                    self.panels[depth].scroll_by(delta_y / 2.0);
                    self.move_to(self.mouse);
                }
                if self.is_over_bar() { Outcome::Used } else { self.used_if_open() }
            }
            _ => {
                self.hovered_title = None;
                Outcome::Ignored
            }
        }
    }

    /// Whether the mouse was last seen over the bar.
    pub fn is_over_bar(&self) -> bool {
        (0.0..self.bar_height()).contains(&self.mouse.y)
    }

    fn panel_under_mouse(&self) -> Option<usize> {
        self.panels.iter().rposition(|panel| panel.rect.contains(self.mouse))
    }

    fn move_to(&mut self, point: Point) {
        self.mouse = point;
        self.opened_at.take_if(|at| (at.x - point.x).hypot(at.y - point.y) > STILL_DISTANCE);
        let depth = self.panel_under_mouse();
        let title = self.titles.iter().position(|title| title.contains(point));
        self.hovered_title = title.filter(|&at| depth.is_none() && self.bar[at].is_selectable());
        if let (Some(open), Some(hovered)) = (self.open_title, self.hovered_title)
            && open != hovered
        {
            self.open_title(hovered);
        }
        let Some(depth) = depth else { return };
        for inner in 1..=depth {
            self.panels[inner - 1].selected = self.panels[inner].opener;
        }
        let panel = &mut self.panels[depth];
        let earlier = panel.selected;
        panel.select(panel.row_at(point));
        if panel.selected != earlier || self.follows_at.is_some_and(|(_, other)| other != depth) {
            self.follows_at = Some((Instant::now() + SUBMENU_DELAY, depth));
        }
    }

    fn press(&mut self) -> Outcome {
        self.opened_at = None;
        match (self.panel_under_mouse(), self.hovered_title) {
            (Some(depth), _) => self.follow_selection(depth),
            (None, Some(title)) if !self.is_open() => self.open_title(title),
            _ if self.is_open() => return Outcome::Closed(None),
            _ if !self.is_over_bar() => return Outcome::Ignored,
            _ => {}
        }
        Outcome::Used
    }

    fn release(&mut self) -> Outcome {
        let is_meant = self.opened_at.take().is_none();
        let row = |depth: usize| Some((depth, self.panels[depth].row_at(self.mouse)?));
        match (self.panel_under_mouse().and_then(row), self.open_title) {
            (Some((depth, row)), _) if is_meant => self.activate(depth, row),
            (_, Some(title)) if self.bar[title].kind != MenuItemKind::Submenu => {
                Outcome::Closed((self.hovered_title == Some(title)).then_some(self.bar[title].id))
            }
            _ => self.used_if_open(),
        }
    }
}
