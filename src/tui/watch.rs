//! Notices when a file is saved.

use std::path::{Path, PathBuf};

use notify::{Event, EventKind, RecommendedWatcher, RecursiveMode, Watcher};

/// Watches folders and not files, since many editors save by renaming a new file over the old.
pub fn watch(
    files: &[PathBuf],
    saved: impl Fn() + Send + 'static,
) -> notify::Result<RecommendedWatcher> {
    // A link may be replaced, and so may the file that it leads to.
    let in_real_folder = |file: &PathBuf| {
        let folder =
            file.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        Some(folder.canonicalize().ok()?.join(file.file_name()?))
    };
    let paths: Vec<PathBuf> = files
        .iter()
        .flat_map(|file| [in_real_folder(file), file.canonicalize().ok()])
        .flatten()
        .collect();
    if paths.is_empty() {
        return Err(notify::Error::path_not_found());
    }
    // When a folder itself goes, so does its watch.
    let folders = paths.iter().filter_map(|path| path.parent()).map(Path::to_path_buf);
    let watched: Vec<_> = paths.iter().cloned().chain(folders).collect();
    let mut watcher = notify::recommended_watcher(move |event: notify::Result<Event>| {
        // Reading the file is an event too, and must not cause another reading.
        let concerns = |event: Event| {
            event.need_rescan()
                || !matches!(event.kind, EventKind::Access(_))
                    && event.paths.iter().any(|path| watched.contains(path))
        };
        if event.is_ok_and(concerns) {
            saved();
        }
    })?;
    for folder in paths.iter().filter_map(|path| path.parent()) {
        watcher.watch(folder, RecursiveMode::NonRecursive)?;
    }
    Ok(watcher)
}
