//! An element's style with those of its pseudo-elements, shared by all elements that are alike.

use std::cell::OnceCell;
use std::collections::{BTreeMap, VecDeque};
use std::rc::Rc;

use rustc_hash::FxHashMap;
use rvst_tree::Element;

use super::geometry::Undeclared;
use super::{Cascade, Overrides, Role, SortedDeclarations};
use crate::grammar::Uses;
use crate::rules::{Level, Matched};
use crate::values::{Content, Display, List};
use crate::{ComputedStyle, Damage, InheritedKey, Pseudo, ScrollbarPart, ScrollbarState};

#[derive(Clone)]
pub(crate) struct Resolved {
    pub style: Rc<ComputedStyle>,
    pub pseudos: Vec<(Pseudo, Rc<ComputedStyle>)>,
    pub matched: List<Matched>,
    /// Keeps alive what the key of a shared outcome points to.
    _parent: Rc<ComputedStyle>,
    pub role: Role,
    pub uses: Uses,
    /// Whether it or a pseudo-element names an animation or has a transition.
    pub has_motion: bool,
    /// The outcome of a like shape, if this is that with another geometry.
    model: Option<Rc<Self>>,
    undeclared: OnceCell<Undeclared>,
}

const PSEUDOS: [Pseudo; 7] = [
    Pseudo::FirstLine,
    Pseudo::FirstLetter,
    Pseudo::Before,
    Pseudo::After,
    Pseudo::Marker,
    Pseudo::Backdrop,
    Pseudo::Selection,
];

impl Resolved {
    pub fn new(
        cascade: &Cascade,
        matched: List<Matched>,
        parent: &Rc<ComputedStyle>,
        role: Role,
    ) -> Self {
        let style = Rc::new(cascade.run(&matched, None, parent, role, &Overrides::default()));
        let mut resolved = Self {
            style,
            pseudos: Vec::new(),
            matched,
            _parent: parent.clone(),
            role,
            uses: Uses::empty(),
            has_motion: false,
            model: None,
            undeclared: OnceCell::new(),
        };
        resolved.make_pseudos(cascade);
        resolved.uses = cascade.uses.take();
        let has_motion = resolved.styles().any(|(_, style)| style.has_motion());
        Self { has_motion, ..resolved }
    }

    /// The same for another shape, to which the same rules apply.
    fn for_shape(self: &Rc<Self>, shape: &Element) -> Self {
        let undeclared = self.undeclared.get_or_init(|| {
            Undeclared::new(&SortedDeclarations::new(&self.matched, None, false), &self.style)
        });
        let mut style = ComputedStyle::clone(&self.style);
        undeclared.set(&mut style, shape);
        Self { style: Rc::new(style), model: Some(self.clone()), ..Self::clone(self) }
    }

    /// Whether it is what a shape had before, made again.
    pub fn repeats(self: &Rc<Self>, old: &Rc<Self>) -> bool {
        let (new_style, old_style) = (&self.style, &old.style);
        self.model.as_ref().is_some_and(|it| Rc::ptr_eq(it, old.model.as_ref().unwrap_or(old)))
            && (&new_style.shape, &new_style.size) == (&old_style.shape, &old_style.size)
    }

    pub fn make_pseudos(&mut self, cascade: &Cascade) {
        let named = self.matched.iter().filter_map(|each| each.pseudo);
        let mut highlights: Vec<_> =
            named.filter(|each| matches!(each, Pseudo::Highlight(_))).collect();
        highlights.sort_unstable();
        highlights.dedup();
        self.pseudos = PSEUDOS
            .into_iter()
            .chain(highlights)
            .chain(self.scrollbar_pseudos())
            .filter_map(|pseudo| Some((pseudo, self.make_pseudo(cascade, pseudo)?)))
            .collect();
        // The default sheet names those of a view transition that exist, each after its parent.
        for each in
            self.matched.clone().iter().filter(|each| each.level.context == Level::USER_AGENT)
        {
            let exists =
                |it: &Pseudo| *it == Pseudo::ViewTransition || it.transition_name().is_some();
            if let Some(pseudo) = each.pseudo.filter(exists) {
                self.pseudos.push((
                    pseudo,
                    Rc::new(self.cascade_pseudo(cascade, pseudo, &Overrides::default())),
                ));
            }
        }
    }

    /// Each part of a scrollbar that a rule names, in each state that the rules tell apart.
    fn scrollbar_pseudos(&self) -> Vec<Pseudo> {
        if !self.style.is_scroll_container() && !self.role.intersects(Role::ROOT | Role::BODY) {
            return Vec::new();
        }
        let mut asked = BTreeMap::<ScrollbarPart, ScrollbarState>::new();
        for each in self.matched.iter() {
            if let Some(Pseudo::Scrollbar(part, state)) = each.pseudo {
                *asked.entry(part).or_default() |= state;
            }
        }
        let in_each_state = |(part, states): (_, ScrollbarState)| {
            states.variants().map(move |state| Pseudo::Scrollbar(part, state))
        };
        asked.into_iter().flat_map(in_each_state).collect()
    }

    fn make_pseudo(&self, cascade: &Cascade, pseudo: Pseudo) -> Option<Rc<ComputedStyle>> {
        let mut blocks = self.matched.iter().filter(|each| each.is_for(Some(pseudo)));
        let is_content = matches!(pseudo, Pseudo::Before | Pseudo::After);
        let may_exist = match pseudo {
            _ if self.style.boxes.display == Display::None => false,
            Pseudo::Before | Pseudo::After => blocks.any(|each| each.block.has_content()),
            Pseudo::ViewTransition | Pseudo::Transition(..) => false,
            Pseudo::Marker => self.style.boxes.display.is_list_item(),
            Pseudo::Backdrop => self.role.contains(Role::TOP_LAYER),
            Pseudo::FirstLine
            | Pseudo::FirstLetter
            | Pseudo::Selection
            | Pseudo::Highlight(_)
            | Pseudo::Scrollbar(..) => blocks.next().is_some(),
        };
        let style =
            may_exist.then(|| self.cascade_pseudo(cascade, pseudo, &Overrides::default()))?;
        let is_shown = matches!(style.content.content, Content::Items(_))
            && style.boxes.display != Display::None;
        (!is_content || is_shown).then(|| Rc::new(style))
    }

    /// The style that a pseudo-element has, or would have if it existed.
    pub fn cascade_pseudo(
        &self,
        cascade: &Cascade,
        pseudo: Pseudo,
        overrides: &Overrides,
    ) -> ComputedStyle {
        // What a pseudo-element takes from its parent's box is taken from this very style.
        let own = cascade.uses.get() & Uses::PARENT_BOX;
        let style = cascade.run(
            &self.matched,
            Some(pseudo),
            self.get(pseudo.parent()).unwrap_or(&self.style),
            self.role & Role::STARTING,
            overrides,
        );
        cascade.uses.set(cascade.uses.get().difference(Uses::PARENT_BOX) | own);
        style
    }

    pub fn get(&self, pseudo: Option<Pseudo>) -> Option<&Rc<ComputedStyle>> {
        match pseudo {
            Some(pseudo) => self.pseudos.iter().find(|each| each.0 == pseudo).map(|each| &each.1),
            None => Some(&self.style),
        }
    }

    /// The element's style, then those of its pseudo-elements.
    pub fn styles(&self) -> impl Iterator<Item = (Option<Pseudo>, &Rc<ComputedStyle>)> {
        [(None, &self.style)]
            .into_iter()
            .chain(self.pseudos.iter().map(|(pseudo, style)| (Some(*pseudo), style)))
    }

    pub fn damage_since(&self, old: &Self) -> Damage {
        if !self.pseudos.iter().map(|each| each.0).eq(old.pseudos.iter().map(|each| each.0)) {
            return Damage::Rebuild;
        }
        self.styles()
            .zip(old.styles())
            .map(|(new, old)| new.1.damage_since(old.1))
            .max()
            .unwrap_or_default()
    }
}

impl ComputedStyle {
    fn has_motion(&self) -> bool {
        let motion = &self.motion;
        motion.animation_name.iter().any(Option::is_some)
            || motion
                .transition_duration
                .iter()
                .chain(motion.transition_delay.iter())
                .any(|&time| time > 0.0)
    }
}

/// The parent's very style counts only where a property that is not inherited is taken from it.
type Inputs = (*const Matched, InheritedKey, Role, Option<*const ComputedStyle>);

/// Enough for the different elements in one row of a list.
const RECENT: usize = 8;

/// The outcome of each cascade by its inputs. An outcome keeps alive what its key points to.
#[derive(Default)]
pub(crate) struct SharedStyles {
    outcomes: FxHashMap<Inputs, Rc<Resolved>>,
    /// The latest first. Like elements that differ by a `style` attribute agree on most groups, and
    /// sharing the inherited ones lets their children share outcomes.
    recent: VecDeque<Rc<ComputedStyle>>,
    /// What any style has drawn on.
    pub uses: Uses,
    /// How many times the cascade has run.
    pub cascades: usize,
}

impl SharedStyles {
    pub fn resolve(
        &mut self,
        cascade: &Cascade,
        matched: List<Matched>,
        parent: &Rc<ComputedStyle>,
        role: Role,
    ) -> Rc<Resolved> {
        let (list, inherited_key) = (matched.as_ptr(), parent.inherited_key());
        let key =
            |is_heir: bool| (list, inherited_key, role, is_heir.then_some(Rc::as_ptr(parent)));
        if let Some(known) =
            self.outcomes.get(&key(false)).or_else(|| self.outcomes.get(&key(true)))
        {
            let shape = cascade.around.element.filter(|_| role.contains(Role::SHAPE));
            return shape.map_or_else(|| known.clone(), |it| Rc::new(known.for_shape(it)));
        }
        let mut resolved = Resolved::new(cascade, matched, parent, role);
        Rc::make_mut(&mut resolved.style).share_groups(&self.recent);
        self.recent.truncate(RECENT - 1);
        self.recent.push_front(resolved.style.clone());
        let resolved = Rc::new(resolved);
        self.cascades += 1;
        self.uses |= resolved.uses;
        if !resolved.uses.intersects(Uses::CONTAINER | Uses::ATTRIBUTES | Uses::SIBLINGS) {
            self.outcomes.insert(key(resolved.uses.contains(Uses::PARENT_BOX)), resolved.clone());
        }
        resolved
    }

    pub fn len(&self) -> usize {
        self.outcomes.len()
    }

    pub fn retain(&mut self, keep: impl Fn(&Rc<Resolved>) -> bool) {
        self.outcomes.retain(|_, resolved| keep(resolved));
    }
}
