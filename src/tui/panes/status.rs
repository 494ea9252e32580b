//! What takes the timeline's place when there is something to say.

use std::time::Duration;

use ratatui::layout::Rect;

use crate::report::{Ink, Line, text};
use crate::tui::canvas::Canvas;
use crate::tui::jobs::Running;

/// Work that ends sooner than this shows no progress.
const MOMENT: Duration = Duration::from_millis(150);

/// A long notice takes further rows from the panes above.
pub fn notice(line: Line, canvas: &mut Canvas, area: Rect) {
    let lines = canvas.look.charset.line(line).wrap(usize::from(area.width).saturating_sub(1), 2);
    if !area.is_empty() {
        canvas.overlay(area, lines.into_iter().map(|line| text![" ", line]).collect());
    }
}

/// How far the slow work is, and whether the user is waiting for it.
pub fn progress<'a>(jobs: impl Iterator<Item = &'a Running>) -> Option<(Line, bool)> {
    let slow = jobs.filter(|job| job.since.elapsed() > MOMENT);
    let job = slow.max_by_key(|job| job.slot.is_awaited())?;
    let amount = match job.watch.progress() {
        many if many >= 1_000_000 => format!(" {} million", many / 1_000_000),
        few @ 1.. if job.slot.is_awaited() => format!(" {few}"),
        _ => String::new(),
    };
    let line =
        format!("{}{amount}… {} s, Ctrl-C cancels", job.label, job.since.elapsed().as_secs());
    Some((Ink::Open.on(line), job.slot.is_awaited()))
}
