//! Names an app, so that no two share their data by accident.

use std::path::{Path, PathBuf};

use rvst_services::text_file;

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
const ID_FILE: &str = "rvst-id.txt";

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
        match self.project_folder() {
            Some(folder) if !self.has_own_id() && self.recorded_id().is_none() => {
                format!("{id}-{}", mark(folder, self.lone_entry()))
            }
            _ => id,
        }
    }

    /// Where a project with no id of its own keeps the one that it has shipped under, so that a
    /// version built elsewhere finds the same data. Loose files are no project, and have none.
    pub fn id_file(&self) -> Option<PathBuf> {
        let folder =
            self.project_folder().filter(|_| !self.has_own_id() && self.lone_entry().is_empty())?;
        folder.join("package.json").exists().then(|| folder.join(ID_FILE))
    }

    fn has_own_id(&self) -> bool {
        self.manifest.id.as_deref().is_some_and(|id| !COMMON_IDS.contains(&file_name(id).as_str()))
    }

    fn recorded_id(&self) -> Option<String> {
        let text = text_file::decode(&std::fs::read(self.id_file()?).ok()?).ok()?;
        Some(text.lines().next()?.to_owned()).filter(|id| !id.trim().is_empty())
    }

    /// The name that the app's folders had before ids were made unique.
    pub(crate) fn former_id(&self) -> String {
        self.manifest.former_id.clone().unwrap_or_else(|| self.id())
    }

    fn given_id(&self) -> String {
        let folder_name = || self.project_folder()?.file_name()?.to_str();
        let id = self.manifest.id.as_deref().or(self.manifest.name.as_deref()).or_else(folder_name);
        file_name(self.recorded_id().as_deref().or(id).unwrap_or_default())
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

fn file_name(id: &str) -> String {
    let is_unsafe = |each: char| !each.is_alphanumeric() && !"._-".contains(each);
    match id.replace(is_unsafe, "-").trim_matches(['.', '-']) {
        "" => "app".to_owned(),
        id => id.to_owned(),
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
