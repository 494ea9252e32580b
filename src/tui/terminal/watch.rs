//! Notices when a file is saved.

use std::path::{Path, PathBuf};

use notify::{Event, EventKind, RecommendedWatcher, RecursiveMode, Watcher};

/// As many as Linux follows.
const MOST_LINKS: usize = 40;

/// The first part of a path that is a link or is missing, or else the file; and the rest of the path.
fn first_turn(path: &Path) -> Option<(PathBuf, &Path)> {
    let parts: Vec<_> = path.ancestors().collect();
    let turns = |part: &&Path| part.is_symlink() || !part.exists();
    let part = parts.into_iter().rev().find(turns).unwrap_or(path);
    Some((
        part.parent()?.canonicalize().ok()?.join(part.file_name()?),
        path.strip_prefix(part).ok()?,
    ))
}

/// The names that decide what a path leads to: each link on the way, and last the file or what is
/// missing. All of them are in folders that exist.
fn names(path: &Path) -> Vec<PathBuf> {
    let (mut names, mut path) = (Vec::new(), std::path::absolute(path).ok());
    while let Some(whole) = path.filter(|_| names.len() <= MOST_LINKS) {
        let Some((name, rest)) = first_turn(&whole) else { break };
        let target =
            name.read_link().ok().zip(name.parent()).map(|(target, folder)| folder.join(target));
        path = target.map(|target| target.components().chain(rest.components()).collect());
        names.push(name);
    }
    names
}

/// Watches folders and not files, since many editors save by renaming a new file over the old. The
/// watch is good for one change: after that the names may lead elsewhere.
pub fn watch(
    files: &[PathBuf],
    saved: impl Fn() + Clone + Send + 'static,
) -> notify::Result<RecommendedWatcher> {
    let all = || files.iter().flat_map(|file| names(file)).collect::<Vec<_>>();
    let watched = all();
    let (concerned, tell) = (watched.clone(), saved.clone());
    let mut watcher = notify::recommended_watcher(move |event: notify::Result<Event>| {
        let matters = |path: &PathBuf| concerned.iter().any(|name| name.starts_with(path));
        // Reading the file is an event too, and must not cause another reading.
        let concerns = |event: Event| {
            event.need_rescan()
                || !matches!(event.kind, EventKind::Access(_)) && event.paths.iter().any(matters)
        };
        if event.is_ok_and(concerns) {
            tell();
        }
    })?;
    let mut folders = watched.iter().filter_map(|name| name.parent());
    let begun = folders.try_for_each(|folder| watcher.watch(folder, RecursiveMode::NonRecursive));
    // A folder may have come or gone before its watch began.
    if all() != watched {
        saved();
        return Ok(watcher);
    }
    begun.map(|()| watcher)
}
