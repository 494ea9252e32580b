//! The built-in samples.

use super::frame::content::Content;
use super::frame::view::{Context, Opener, Reply, View};
use crate::report::{Ink, text};
use crate::samples::SAMPLES;
use crate::tui::action::Action;
use crate::tui::session::{Command, Scope};

pub const VIEW: Opener = Opener {
    name: "samples",
    key: None,
    arguments: "",
    help: "Open a sample",
    scope: Scope::Nothing,
    open: |_, _| Reply::show(Samples),
};

struct Samples;

impl View for Samples {
    fn content<'a>(&'a self, _: &'a Context, selected: usize) -> Content<'a> {
        let row =
            |index: usize| vec![Ink::Strong.on(SAMPLES[index].name), SAMPLES[index].title().into()];
        let text = SAMPLES.get(selected).map_or("", |sample| sample.text);
        let comment: Vec<_> =
            text.lines().map_while(|line| line.strip_prefix('#')).map(str::trim).collect();
        let paragraphs = comment.split(|line| line.is_empty()).map(|lines| text![lines.join(" ")]);
        Content::table("Samples", (&[], SAMPLES.len()), row, "open")
            .with_detail(paragraphs.collect(), 5)
    }

    fn enter(&self, _: &Context, item: usize) -> Reply {
        Reply::close([Action::Do(Command::Sample(&SAMPLES[item]))])
    }

    fn shows_timeline(&self) -> bool {
        false
    }
}
