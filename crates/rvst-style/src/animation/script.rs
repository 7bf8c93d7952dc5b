//! What script's `Animation` and `KeyframeEffect` objects send and receive.

use std::cmp::Reverse;

use rvst_core::NodeId;
use rvst_protocol::services::animations::AnimationKind;
use rvst_tree::Document;

use super::keyframes::{Frame, Keyframes};
use super::timing::{Phase, Timing};
use super::{Animation, Origin, PlaybackError, PlaybackState, PlaybackStatus, Target, Timeline};
use super::{AnimationInfo, EffectInit, KeyframeText, PlaybackCommand, TimingText};
use crate::cssom::Declarations;
use crate::grammar::{Context, Grammar};
use crate::sheet::{Block, Source};
use crate::syntax::{Input, scan, tokenize};
use crate::values::{Composite, Easing, Keyword, Name};
use crate::{Property, Pseudo};

fn easing(text: &str) -> Easing {
    let parsed = Context::detached("", |cx| Input(&tokenize(text)?).only::<Easing>(cx));
    parsed.unwrap_or(Easing::Linear)
}

impl From<&TimingText> for Timing {
    fn from(text: &TimingText) -> Self {
        let default = Self::default();
        Self {
            delay: text.delay,
            end_delay: text.end_delay,
            duration: text.duration.unwrap_or(f64::INFINITY).max(0.0),
            iterations: text.iterations.unwrap_or(f64::INFINITY).max(0.0),
            iteration_start: text.iteration_start.max(0.0),
            direction: Keyword::from_keyword(&text.direction).unwrap_or(default.direction),
            fill: Keyword::from_keyword(&text.fill).unwrap_or(default.fill),
            easing: easing(&text.easing),
        }
    }
}

fn target_of(effect: &EffectInit, document: &Document) -> Option<Target> {
    let node = effect.node?;
    let pseudo =
        effect.pseudo.as_deref().map_or(Some(None), |name| Pseudo::named(name).map(Some))?;
    Some(Target { node, serial: document.node(node)?.serial, pseudo })
}

fn keyframes_of(effect: EffectInit, base_url: &Name) -> Keyframes {
    let frame = |mut frame: KeyframeText| {
        // A longhand beats a shorthand, in whichever order they were given.
        frame
            .values
            .sort_by_key(|each| Reverse(Property::named(&each.0).map_or(0, |it| it.slots.len())));
        let each = frame.values.iter().map(|(name, value)| format!("{name}:{value};"));
        let text: String = each.filter(|text| scan::find(text, b";{") == text.len() - 1).collect();
        Frame {
            offset: frame.offset.clamp(0.0, 1.0),
            easing: (frame.easing != "linear").then(|| easing(&frame.easing)),
            composite: Keyword::from_keyword(&frame.composite),
            block: Block::whole(&Source::new(text, base_url)),
        }
    };
    let mut frames: Vec<_> = effect.keyframes.into_iter().map(frame).collect();
    frames.sort_by(|a, b| a.offset.total_cmp(&b.offset));
    Keyframes::new(
        frames,
        Easing::Linear,
        Keyword::from_keyword(&effect.composite).unwrap_or(Composite::Replace),
    )
}

impl Animation {
    fn describe(&self) -> EffectInit {
        let (timing, keyframes) = (&self.timing, &self.keyframes);
        let frame = |offset, easing: Option<&Easing>, values| KeyframeText {
            offset,
            easing: Easing::write(easing.unwrap_or(&keyframes.easing)),
            composite: "auto".into(),
            values,
        };
        let declared = keyframes.frames.iter().map(|each| {
            let block = Declarations::parse(each.block.text());
            let values = block
                .names()
                .into_iter()
                .filter_map(|name| Some((name.into(), block.get(name)?.0)));
            frame(each.offset, each.easing.as_ref(), values.collect())
        });
        let computed =
            keyframes.tracks.iter().filter(|_| keyframes.frames.is_empty()).flat_map(|track| {
                track.values().map(|(offset, value)| {
                    frame(offset, None, vec![(track.property.name().to_string(), value.write())])
                })
            });
        EffectInit {
            node: self.target.map(|target| target.node),
            pseudo: self
                .target
                .and_then(|target| Some(format!("::{}", target.pseudo?.full_name()))),
            timing: TimingText {
                delay: timing.delay,
                end_delay: timing.end_delay,
                duration: Some(timing.duration),
                iterations: Some(timing.iterations).filter(|count| count.is_finite()),
                iteration_start: timing.iteration_start,
                direction: timing.direction.as_str().into(),
                fill: timing.fill.as_str().into(),
                easing: Easing::write(&timing.easing),
            },
            composite: keyframes.composite.as_str().into(),
            keyframes: declared.chain(computed).collect(),
        }
    }
}

impl Timeline {
    /// Adds an idle animation.
    pub fn create(&mut self, document: &Document, effect: EffectInit, base_url: &Name) -> u32 {
        let (target, timing) = (target_of(&effect, document), Timing::from(&effect.timing));
        let animation =
            Animation::new(Origin::Script, target, timing, keyframes_of(effect, base_url));
        self.add(Animation { reported: Some((PlaybackStatus::Idle, false)), ..animation })
    }

    /// Carries out a command at the time `now`. None if the timeline no longer has the animation.
    pub fn control(
        &mut self,
        document: &Document,
        id: u32,
        command: PlaybackCommand,
        now: f64,
        base_url: &Name,
    ) -> Result<Option<PlaybackState>, PlaybackError> {
        let Some(animation) = self.animations.get_mut(&id) else {
            return Ok(self.notices.states.iter().rfind(|each| each.0 == id).map(|each| each.1));
        };
        self.now = self.now.max(now);
        let (now, end, playback) = (self.now, animation.timing.end(), &mut animation.playback);
        let mut target = animation.target;
        let changes = !matches!(command, PlaybackCommand::Read);
        playback.stop_at_end(now, end);
        match (&command, &mut animation.scrolling) {
            (PlaybackCommand::Play | PlaybackCommand::Reverse, Some(own)) => own.is_paused = false,
            (PlaybackCommand::Pause, Some(own)) => own.is_paused = true,
            (PlaybackCommand::Cancel | PlaybackCommand::Finish, own) => *own = None,
            _ => {}
        }
        match command {
            PlaybackCommand::Timeline(text) => {
                animation.follow_timeline(text.as_deref(), now);
                self.has_scroll_timelines |= text.is_some();
            }
            PlaybackCommand::Read => {}
            PlaybackCommand::Play => playback.play(now, end)?,
            PlaybackCommand::Pause => playback.pause(now, end)?,
            PlaybackCommand::Finish => playback.finish(now, end)?,
            PlaybackCommand::Cancel => animation.cancel(now, &mut self.notices.events),
            PlaybackCommand::Reverse => {
                let mut reversed = *playback;
                reversed.set_rate(-playback.rate, now, end);
                reversed.play(now, end)?;
                *playback = reversed;
            }
            PlaybackCommand::Persist => animation.persists = true,
            PlaybackCommand::CurrentTime(time) => playback.seek(time, now, end),
            PlaybackCommand::StartTime(time) => playback.set_start(time, now),
            PlaybackCommand::PlaybackRate(rate) => playback.set_rate(rate, now, end),
            PlaybackCommand::Timing(text) => animation.timing = Timing::from(&text),
            PlaybackCommand::Effect(effect) => {
                (target, animation.timing) =
                    (target_of(&effect, document), Timing::from(&effect.timing));
                animation.keyframes = keyframes_of(*effect, base_url);
            }
        }
        if animation.timing.end() != end {
            animation.playback.follow_end(now, animation.timing.end());
        }
        animation.playback.stop_at_end(now, animation.timing.end());
        if target != animation.target {
            self.retarget(id, target);
        }
        self.touched.extend(target.filter(|_| changes).map(|target| target.node));
        Ok(self.animations.get(&id).map(|animation| self.state(animation)))
    }

    /// Lists the animations of one element or of all, from the bottom of the effect stack up.
    pub fn list(&mut self, node: Option<NodeId>) -> Vec<AnimationInfo> {
        let mut ids = node.map_or_else(
            || self.animations.keys().copied().collect(),
            |node| self.of(node).to_vec(),
        );
        ids.sort_by_key(|&id| {
            let (animation, (class, position, _)) =
                (&self.animations[&id], self.animations[&id].rank(id));
            (
                class,
                animation
                    .target
                    .filter(|_| class == 1)
                    .map(|target| (target.serial, target.pseudo)),
                position,
                id,
            )
        });
        let describe = |id| {
            let animation = self.animations.get_mut(&id).filter(|each| each.target.is_some())?;
            let (sample, rate) = (animation.sample(self.now), animation.playback.rate);
            let is_ahead = (sample.phase == Phase::Before && rate > 0.0)
                || (sample.phase == Phase::After && rate < 0.0);
            (sample.progress.is_some() || is_ahead).then_some(())?;
            let effect = animation.reported.is_none().then(|| animation.describe());
            animation
                .reported
                .get_or_insert((animation.status(self.now), animation.playback.is_pending));
            let kind = match animation.origin {
                Origin::Transition(_) => AnimationKind::Transition,
                Origin::Css(_) => AnimationKind::Animation,
                Origin::Script => AnimationKind::Script,
            };
            Some(AnimationInfo { id, kind, name: animation.name().to_string(), effect })
        };
        ids.into_iter().filter_map(describe).collect()
    }

    /// The properties that an animation has an effect on.
    pub fn animated_properties(&self, id: u32) -> Vec<Name> {
        let tracks = self
            .animations
            .get(&id)
            .filter(|each| each.drawn.is_some())
            .map_or(&[][..], |each| &each.keyframes.tracks);
        tracks.iter().map(|track| track.property.name()).collect()
    }
}
