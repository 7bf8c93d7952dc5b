//! Why a command has no answer.

use std::io;
use std::path::PathBuf;

use rvst_core::Viewport;

use super::MAX_MARKS;
use crate::analyze::ANALYZERS;
use crate::ascii::FilterError;

/// Why a command has no answer. Its text is the harness's reply.
#[derive(Debug, thiserror::Error)]
#[allow(missing_docs, reason = "the messages say it")]
pub enum CommandError {
    #[error("unknown command \"{0}\"")]
    Unknown(String),
    #[error("nobody has asked for {0}")]
    NotAskedFor(String),
    #[error("\"{0}\" is missing")]
    MissingArgument(String),
    #[error("\"{0}\" is wrong: {1}")]
    WrongArgument(String, serde_json::Error),
    #[error(transparent)]
    Malformed(#[from] serde_json::Error),
    #[error(transparent)]
    Filter(#[from] FilterError),
    #[error("there is no analyzer \"{0}\"; there are {names} and all", names = ANALYZERS.join(", "))]
    NoAnalyzer(String),
    #[error(
        "there is no mode \"{0}\"; there are tree, tree:css, tree:layout, tree:full, structure, render, overlay and validate"
    )]
    NoMode(String),
    #[error("there is no node {0}")]
    NoNode(u32),
    #[error("node {0} has no box")]
    NoBox(u32),
    #[error("the node is not in the page")]
    NotInPage,
    #[error("no input has begun")]
    NoInput,
    #[error("nothing is being watched")]
    NotWatching,
    #[error("there is no mark \"{0}\"; make one with snapshot_mark")]
    NoMark(String),
    #[error("there are already {MAX_MARKS} marks; use one of their labels again")]
    TooManyMarks,
    #[error("cannot read {0}: {1}")]
    Read(PathBuf, io::Error),
    #[error("cannot read {0}: {1}")]
    Decode(PathBuf, rvst_image::Error),
    #[error("cannot compare {0}: it has no pixels")]
    NoPixels(PathBuf),
    #[error("a picture must end within {} pixels of the viewport's corner", Viewport::MAX_PIXELS)]
    ShotTooLarge,
    #[error(transparent)]
    Encode(rvst_image::Error),
    #[error("cannot write {0}: {1}")]
    Write(PathBuf, io::Error),
}
