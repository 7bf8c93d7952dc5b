//! The default rules that make and move the pseudo-elements of a view transition.
//!
//! <https://drafts.csswg.org/css-view-transitions-1/#setup-transition-pseudo-elements-algorithm>

use std::fmt::Write;
use std::rc::Rc;

use peniko::kurbo::Affine;
use rvst_core::{NodeId, Size};
use rvst_tree::Document;

use super::StyleEngine;
use super::table::RestyleHint;
use crate::selector::set_transition_classes;
use crate::syntax::{join, write_ident, write_number};
use crate::values::{List, Name};
use crate::{ComputedStyle, Pseudo};

/// Where a captured element is, before or after the change.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TransitionState {
    /// That of its border box.
    pub size: Size,
    /// From its coordinates to the viewport's.
    pub transform: Affine,
}

/// One name in a view transition.
#[derive(Clone, Debug, PartialEq)]
#[allow(missing_docs, reason = "the fields name themselves")]
pub struct TransitionGroup {
    pub name: Name,
    pub classes: List<Name>,
    /// See [`Self::carried_from`].
    pub carried: String,
    pub old: Option<TransitionState>,
    pub new: Option<TransitionState>,
}

impl TransitionState {
    fn declarations(self) -> String {
        let Size { width, height } = self.size;
        let middle = (f64::from(width) / 2.0, f64::from(height) / 2.0);
        let about_middle = self
            .transform
            .pre_translate(middle.into())
            .then_translate((-middle.0, -middle.1).into());
        let matrix = join(about_middle.as_coeffs(), ",", |it| write_number(it as f32));
        format!("width:{width}px;height:{height}px;transform:matrix({matrix})")
    }
}

impl TransitionGroup {
    /// The declarations that a group takes over from its element.
    pub fn carried_from(style: &ComputedStyle) -> String {
        use crate::Longhand::*;
        let carried = [
            writing_mode,
            direction,
            text_orientation,
            mix_blend_mode,
            backdrop_filter,
            color_scheme,
        ];
        join(carried, ";", |id| format!("{}:{}", id.name(), style.get(id).write()))
    }

    fn write_rules(&self, sheet: &mut String) {
        let Some(last) = self.new.or(self.old) else { return };
        let (name, keyframes) = (
            write_ident(&self.name),
            write_ident(&format!("-ua-view-transition-group-anim-{}", self.name)),
        );
        let mut rule = |part: &str, body: &str| {
            _ = writeln!(sheet, ":root::view-transition-{part}({name}){{{body}}}")
        };
        let moves_from = self.old.filter(|_| self.new.is_some());
        let (animation, isolation, blending) = match moves_from {
            Some(_) => (&*keyframes, "isolate", ",-ua-mix-blend-mode-plus-lighter"),
            None => ("none", "auto", ""),
        };
        rule(
            "group",
            &format!("{};{};animation-name:{animation}", last.declarations(), self.carried),
        );
        rule("image-pair", &format!("isolation:{isolation}"));
        for (part, state, fade) in [("old", self.old, "out"), ("new", self.new, "in")] {
            if let Some(TransitionState { size: Size { width, height }, .. }) = state {
                rule(
                    part,
                    &format!(
                        "aspect-ratio:{width}/{height};animation-name:-ua-view-transition-fade-{fade}{blending}"
                    ),
                );
            }
        }
        if let Some(old) = moves_from {
            _ = writeln!(sheet, "@keyframes {keyframes}{{from{{{}}}}}", old.declarations());
        }
    }
}

impl StyleEngine {
    /// Gives the root element the pseudo-elements of a view transition, or with none takes them away.
    pub fn set_view_transition(&mut self, document: &Document, groups: Option<&[TransitionGroup]>) {
        let classes =
            groups.into_iter().flatten().map(|group| (group.name.clone(), group.classes.clone()));
        set_transition_classes(classes.collect());
        let sheet = groups.map(|groups| {
            let mut sheet = String::from(include_str!("../sheets/view-transition.css"));
            groups.iter().for_each(|group| group.write_rules(&mut sheet));
            sheet
        });
        self.scopes.extend_default_sheet(sheet, &self.viewport);
        document
            .root_element()
            .into_iter()
            .for_each(|root| self.table.mark(root, RestyleHint::MATCH));
    }

    /// The pseudo-elements of an element's view transition, each after its parent.
    pub fn transition_styles(
        &self,
        node: NodeId,
    ) -> impl Iterator<Item = &(Pseudo, Rc<ComputedStyle>)> {
        let all = self.table.get(node).into_iter().flat_map(|entry| &entry.shown.pseudos);
        all.filter(|each| matches!(each.0, Pseudo::ViewTransition | Pseudo::Transition(..)))
    }
}
