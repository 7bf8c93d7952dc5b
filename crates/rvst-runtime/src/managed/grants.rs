//! The files that a managed page may use, because its user has chosen, dropped or pasted them.

use std::collections::HashSet;
use std::path::PathBuf;
use std::sync::Mutex;

use rvst_services::FileAccess;

use crate::lock;

#[derive(Default)]
pub(crate) struct Grants {
    /// With links resolved. A folder stands for all that is in it.
    readable: Mutex<HashSet<PathBuf>>,
    writable: Mutex<HashSet<PathBuf>>,
}

impl Grants {
    pub(crate) fn add(&self, paths: &[String], is_for_writing: bool) {
        let paths = paths.iter().map(PathBuf::from);
        match is_for_writing {
            true => lock(&self.writable).extend(paths),
            false => lock(&self.readable).extend(paths.flat_map(|path| {
                let end = path.canonicalize().ok();
                [path].into_iter().chain(end)
            })),
        }
    }

    pub(crate) fn allow(&self, access: FileAccess<'_>) -> bool {
        match access {
            FileAccess::Read(path) => {
                let readable = lock(&self.readable);
                let is_within =
                    |path: &std::path::Path| path.ancestors().any(|it| readable.contains(it));
                // By its text first, since even a look at a path can reach another host.
                is_within(path)
                    && path.canonicalize().map_or(readable.contains(path), |end| is_within(&end))
            }
            FileAccess::Write(path) => lock(&self.writable).contains(path),
            FileAccess::Full => false,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_chosen_folder_opens_only_what_is_in_it() {
        let root = std::path::Path::new(env!("CARGO_MANIFEST_DIR"));
        let grants = Grants::default();
        grants.add(&[root.join("src").display().to_string()], false);
        let reads = |path| grants.allow(FileAccess::Read(&root.join(path)));
        assert_eq!(
            ["src/lib.rs", "Cargo.toml", "src/../Cargo.toml"].map(reads),
            [true, false, false]
        );
        assert!(!grants.allow(FileAccess::Write(&root.join("src/lib.rs"))));
    }
}
