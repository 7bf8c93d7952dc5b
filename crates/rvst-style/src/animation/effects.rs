//! What restyling an element does to its animations, and what they do to its style.

use std::rc::Rc;

use rvst_core::NodeId;
use smallvec::SmallVec;

use super::keyframes::{Animated, Computed};
use super::{Origin, Target, Timeline};
use crate::cascade::{Cascade, Overrides, Resolved, Role};
use crate::sheet::{KeyframesRule, Target as Declared};
use crate::values::Display;
use crate::{ComputedStyle, Longhand, Pseudo};

/// One element that has just been through the cascade.
pub(crate) struct Restyle<'a> {
    pub node: NodeId,
    pub serial: u32,
    pub base: &'a Rc<Resolved>,
    /// What the cascade gave before, if the element was displayed.
    pub before: Option<&'a Rc<Resolved>>,
    pub parent: &'a Rc<ComputedStyle>,
    /// False where only animations have moved on, or the earlier style was provisional.
    pub starts_transitions: bool,
    /// Whether anything but the time has changed.
    pub is_change: bool,
    pub cascade: &'a Cascade<'a>,
    pub keyframes: &'a dyn Fn(&str) -> Option<Rc<KeyframesRule>>,
}

impl Restyle<'_> {
    fn target(&self, pseudo: Option<Pseudo>) -> Target {
        Target { node: self.node, serial: self.serial, pseudo }
    }

    /// The style from which a newly displayed element transitions, if any rule gives one.
    fn starting_style(&self) -> Option<Resolved> {
        let Resolved { matched, role, .. } = &**self.base;
        matched.iter().any(|each| each.is_starting).then(|| {
            Resolved::new(self.cascade, matched.clone(), self.parent, *role | Role::STARTING)
        })
    }

    fn is_important(&self, pseudo: Option<Pseudo>, property: &Animated) -> bool {
        let blocks = self
            .base
            .matched
            .iter()
            .filter(|each| each.pseudo == pseudo && each.block.has_important());
        blocks.flat_map(|each| each.block.declarations()).any(|declaration| {
            declaration.important
                && match (&declaration.target, property) {
                    (Declared::Longhand(ids), Animated::Longhand(id)) => ids[0] == *id,
                    (Declared::Custom(name), Animated::Custom(own)) => name == own,
                    _ => false,
                }
        })
    }
}

impl Timeline {
    /// Updates an element's animations, and returns its styles with them applied.
    pub fn restyle(&mut self, restyle: &Restyle) -> Rc<Resolved> {
        if restyle.is_change {
            self.follow_change(restyle);
        }
        let base = restyle.base;
        let own = self.overrides(restyle, None, &base.style, restyle.parent);
        let mut shown = Resolved::clone(base);
        if !own.stand_alone() {
            shown.style =
                Rc::new(restyle.cascade.run(&base.matched, None, restyle.parent, base.role, &own));
            shown.make_pseudos(restyle.cascade);
        } else if !own.is_empty() {
            shown.style = with_values(&base.style, &own);
        }
        let mut is_animated = !own.is_empty();
        for at in 0..shown.pseudos.len() {
            let (pseudo, style) = &shown.pseudos[at];
            let overrides = self.overrides(restyle, Some(*pseudo), style, &shown.style);
            if !overrides.is_empty() {
                is_animated = true;
                shown.pseudos[at].1 = match overrides.stand_alone() {
                    true => with_values(style, &overrides),
                    false => Rc::new(shown.cascade_pseudo(restyle.cascade, *pseudo, &overrides)),
                };
            }
        }
        shown.uses |= restyle.cascade.uses.take();
        if is_animated { Rc::new(shown) } else { base.clone() }
    }

    fn follow_change(&mut self, restyle: &Restyle) {
        let is_new = |pseudo| restyle.before.is_none_or(|before| before.get(pseudo).is_none());
        let starting = restyle
            .base
            .styles()
            .any(|each| is_new(each.0))
            .then(|| restyle.starting_style())
            .flatten();
        for (pseudo, after) in restyle.base.styles() {
            let before = restyle
                .before
                .and_then(|before| before.get(pseudo))
                .or_else(|| starting.as_ref()?.get(pseudo));
            if let Some(before) =
                before.filter(|before| restyle.starts_transitions && !Rc::ptr_eq(before, after))
            {
                self.update_transitions(
                    restyle.target(pseudo),
                    before,
                    after,
                    restyle.cascade.registry,
                );
            }
            self.update_css_animations(restyle.target(pseudo), after, restyle);
        }
        let display = Animated::Longhand(Longhand::display);
        let is_hidden = restyle.base.style.boxes.display == Display::None
            && !self
                .transitions_of(restyle.target(None))
                .iter()
                .any(|each| each.1.property == display);
        for id in self.of(restyle.node) {
            let animation = &self.animations[&id];
            let is_gone = is_hidden
                || animation.target.is_some_and(|target| restyle.base.get(target.pseudo).is_none());
            if is_gone && !matches!(animation.origin, Origin::Script) {
                self.cancel(id);
            }
        }
    }

    /// The values that the effects on an element or a pseudo-element add up to.
    fn overrides(
        &mut self,
        restyle: &Restyle,
        pseudo: Option<Pseudo>,
        style: &Rc<ComputedStyle>,
        parent: &ComputedStyle,
    ) -> Overrides {
        let registry = restyle.cascade.registry;
        let mut ids = self.of(restyle.node);
        ids.sort_by_key(|&id| self.animations[&id].rank(id));
        let target = Some(restyle.target(pseudo));
        let mut values: SmallVec<[(Animated, Computed); 4]> = SmallVec::new();
        for id in ids {
            let Some(animation) = self.animations.get_mut(&id).filter(|it| it.target == target)
            else {
                continue;
            };
            animation.drawn = animation.sample(self.now).progress;
            let Some(progress) = animation.drawn else { continue };
            let recent = &mut self.recent_tracks;
            animation.keyframes.prepare(restyle.cascade, style, parent, restyle.is_change, recent);
            let is_transition = matches!(animation.origin, Origin::Transition(_));
            for track in animation
                .keyframes
                .tracks
                .iter()
                .filter(|track| is_transition || !restyle.is_important(pseudo, &track.property))
            {
                let at =
                    values.iter().position(|each| each.0 == track.property).unwrap_or_else(|| {
                        values.push((track.property.clone(), track.property.read(style, registry)));
                        values.len() - 1
                    });
                values[at].1 = track.at(progress, &values[at].1, style, registry);
            }
        }
        let mut overrides = Overrides::default();
        for entry in values {
            match entry {
                (Animated::Longhand(id), Computed::Longhand(value)) => {
                    overrides.longhands.push((id, value))
                }
                (Animated::Custom(name), Computed::Custom(text)) => {
                    overrides.customs.push((name, text))
                }
                _ => {}
            }
        }
        overrides
    }
}

fn with_values(style: &ComputedStyle, overrides: &Overrides) -> Rc<ComputedStyle> {
    let mut style = style.clone();
    overrides.longhands.iter().for_each(|(_, value)| style.set(value));
    Rc::new(style)
}
