//! Answers the harness commands that only look.

mod error;
mod nodes;
mod pictures;
mod scenes;

use std::time::Instant;

use rustc_hash::FxHashMap;
use rvst_engine::Engine;
use rvst_render_cpu::Surface;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

pub use self::error::CommandError;
pub use self::pictures::capture_shot;
use crate::ascii::Filter;
use crate::capture::{Detail, ElementInfo, Facts, SceneBuilder};
use crate::diff::Mark;
use crate::lints::InputBaseline;
use crate::view::View;

const MAX_MARKS: usize = 64;

type Reply = Result<Value, CommandError>;

/// A command, with what script knows of the elements.
#[allow(missing_docs, reason = "the fields name themselves")]
pub struct Request {
    pub command: Value,
    pub facts: Vec<ElementInfo>,
}

/// Keeps what commands remember from one to the next.
#[derive(Default)]
pub struct Inspector {
    marks: FxHashMap<String, Mark>,
    watched: Option<(Filter, Mark)>,
    before_input: Option<InputBaseline>,
    /// Made when `perf` is first asked to draw.
    window: Option<Box<Surface>>,
}

/// An argument that may be left out.
fn optional<T: DeserializeOwned>(command: &Value, name: &str) -> Result<Option<T>, CommandError> {
    serde_json::from_value(command[name].clone())
        .map_err(|error| CommandError::WrongArgument(name.to_owned(), error))
}

fn required<T: DeserializeOwned>(command: &Value, name: &str) -> Result<T, CommandError> {
    optional(command, name)?.ok_or_else(|| CommandError::MissingArgument(name.to_owned()))
}

fn filter_of(command: &Value) -> Result<Filter, CommandError> {
    Ok(optional::<String>(command, "filter")?.unwrap_or_default().parse()?)
}

impl Inspector {
    /// Answers a request. Files are named by `sent`, the command as its controller wrote it,
    /// since the request has passed through script.
    pub fn ask(&mut self, engine: &mut Engine, request: Request, sent: &Value) -> Reply {
        let command = &request.command;
        let facts: Facts = request.facts.into_iter().map(|fact| (fact.id, fact)).collect();
        let name = command["cmd"].as_str().unwrap_or_default();
        match name {
            "screenshot" | "compare_pixels" if sent["cmd"] != name => {
                Err(CommandError::NotAskedFor(name.to_owned()))
            }
            "screenshot" => pictures::screenshot(engine, sent),
            "compare_pixels" => pictures::compare(engine, sent),
            "perf" => {
                let mut figures = engine.performance();
                if optional(command, "draw")? == Some(true) {
                    let (list, started) = (engine.frame(), Instant::now());
                    let redrawn = self.window.get_or_insert_default().show(&list);
                    figures["last_draw_ms"] = json!(started.elapsed().as_micros() as f64 / 1000.0);
                    figures["pixels_redrawn"] =
                        json!(redrawn.iter().map(|rect| rect.area()).sum::<u64>());
                }
                Ok(figures)
            }
            "begin_input" => {
                self.before_input = Some(InputBaseline::new(engine));
                Ok(json!({}))
            }
            "end_input" => {
                let seen = serde_json::from_value(command.clone())?;
                Ok(self
                    .before_input
                    .take()
                    .ok_or(CommandError::NoInput)?
                    .report(engine, &seen, &facts))
            }
            "ascii" | "analyze" | "suggest_fixes" => {
                let list = engine.frame();
                scenes::with_pixels(
                    &SceneBuilder::new(&View::new(engine), &facts),
                    &facts,
                    &list,
                    name,
                    command,
                )
            }
            _ => self.look(&SceneBuilder::new(&View::new(engine), &facts), &facts, name, command),
        }
    }

    fn look(
        &mut self,
        builder: &SceneBuilder<'_>,
        facts: &Facts,
        name: &str,
        command: &Value,
    ) -> Reply {
        let mark = |filter: &Filter| {
            Mark::new(builder.view, |node| filter.is_empty() || is_watched(builder, filter, node))
        };
        let label = |key| {
            Ok::<_, CommandError>(
                optional::<String>(command, key)?.unwrap_or_else(|| "default".to_owned()),
            )
        };
        match name {
            "snapshot" => scenes::snapshot(builder, facts, command),
            "accessibility_tree" => {
                Ok(json!({ "nodes": builder.scene(Detail::Outline).snapshot.accessibility_tree() }))
            }
            "snapshot_mark" => {
                let label = label("label")?;
                if self.marks.len() == MAX_MARKS && !self.marks.contains_key(&label) {
                    return Err(CommandError::TooManyMarks);
                }
                self.marks.insert(label.clone(), mark(&Filter::default()));
                Ok(json!({ "label": label }))
            }
            "diff" => {
                let from = label("from")?;
                let earlier =
                    self.marks.get(&from).ok_or_else(|| CommandError::NoMark(from.clone()))?;
                Ok(json!({ "changes": earlier.changes_to(&mark(&Filter::default())) }))
            }
            "watch" => {
                let filter = filter_of(command)?;
                self.watched = Some((filter.clone(), mark(&filter)));
                Ok(json!({}))
            }
            "watch_changes" => {
                let (filter, last) = self.watched.as_mut().ok_or(CommandError::NotWatching)?;
                let earlier = std::mem::replace(last, mark(filter));
                Ok(json!({ "changes": earlier.changes_to(last) }))
            }
            "watch_stop" => {
                self.watched = None;
                Ok(json!({}))
            }
            _ => nodes::answer(builder, name, command),
        }
    }
}

/// Text is watched with its element.
fn is_watched(builder: &SceneBuilder<'_>, filter: &Filter, node: rvst_core::NodeId) -> bool {
    let reach = if builder.view.element(node).is_some() { 1 } else { 2 };
    builder
        .view
        .lineage(node)
        .take(reach)
        .any(|each| filter.matches(&builder.node(each, Detail::Outline)))
}
