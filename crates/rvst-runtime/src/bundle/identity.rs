//! Names an app, so that no two share their data by accident.

use std::path::Path;

use super::{Bundle, Entry, Files};

/// What generators and habit call a project, so that these tell no app from another.
const COMMON_IDS: [&str; 22] = [
    "app",
    "client",
    "demo",
    "desktop",
    "example",
    "front",
    "front-end",
    "frontend",
    "gui",
    "my-app",
    "project",
    "renderer",
    "rvst-app",
    "site",
    "svelte-app",
    "test",
    "ui",
    "vite-project",
    "web",
    "webapp",
    "website",
    "www",
];
const MARK_DIGITS: usize = 12;

impl Bundle {
    /// What the desktop and the app's program are called. It is safe as a file's name.
    pub fn id(&self) -> String {
        let id = self.given_id();
        without_mark(&id).unwrap_or(&id).to_owned()
    }

    /// What people call the app.
    pub(crate) fn name(&self) -> String {
        self.manifest.name.clone().unwrap_or_else(|| self.id())
    }

    /// The name of the app's folders. Without an id of its own, it is marked by where the app lies.
    pub fn data_id(&self) -> String {
        let id = self.given_id();
        let is_own = self.manifest.id.is_some() && !COMMON_IDS.contains(&id.as_str());
        match self.project_folder() {
            Some(folder) if !is_own => format!("{id}-{}", mark(folder, self.lone_entry())),
            _ => id,
        }
    }

    /// The name that the app's folders had before ids were made unique.
    pub(crate) fn former_id(&self) -> String {
        self.manifest.former_id.clone().unwrap_or_else(|| self.id())
    }

    fn given_id(&self) -> String {
        let folder_name = || self.project_folder()?.file_name()?.to_str();
        let id = self.manifest.id.as_deref().or(self.manifest.name.as_deref()).or_else(folder_name);
        let is_unsafe = |each: char| !each.is_alphanumeric() && !"._-".contains(each);
        match id.unwrap_or_default().replace(is_unsafe, "-").trim_matches(['.', '-']) {
            "" => "app".to_owned(),
            id => id.to_owned(),
        }
    }

    /// The folder that the files were built in, so that `rvst dev` and `rvst run` agree.
    fn project_folder(&self) -> Option<&Path> {
        let Files::Folder { root, .. } = &self.files else { return None };
        root.ancestors().find(|folder| !folder.ends_with("dist") && !folder.ends_with("build"))
    }

    /// The name of a bundle that may lie among others, as in a folder of downloads.
    fn lone_entry(&self) -> &str {
        let is_built = matches!(&self.files, Files::Folder { root, .. } if Some(&**root) != self.project_folder());
        match &self.entry {
            Entry::Bundle { script, .. }
                if !is_built && !script.contains('/') && script != "app.js" =>
            {
                script
            }
            _ => "",
        }
    }
}

/// Stored data is found by this, so it can never change. It is FNV-1a.
fn mark(folder: &Path, entry: &str) -> String {
    let bytes = folder.to_string_lossy().into_owned() + "\0" + entry;
    let hash = bytes.bytes().fold(0xcbf2_9ce4_8422_2325_u64, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
    });
    format!("{hash:016x}")[..MARK_DIGITS].to_owned()
}

fn without_mark(id: &str) -> Option<&str> {
    let (name, mark) = id.rsplit_once('-')?;
    (mark.len() == MARK_DIGITS && mark.bytes().all(|each| each.is_ascii_hexdigit())).then_some(name)
}
