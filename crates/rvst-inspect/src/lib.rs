//! Snapshots, text views, analyzers, diffs and lints.
