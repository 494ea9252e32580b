//! Errors and warnings, with the line of source that they point at.

use annotate_snippets::renderer::DecorStyle;
use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::{Charset, Ink, Line, Look, check, text};
use crate::syntax::Error;

#[derive(Clone, Copy)]
pub enum Severity {
    Error,
    Warning,
}

/// For standard error.
pub fn render(error: &Error, severity: Severity, look: Look) -> String {
    let show = |text: &str| look.charset.show(text);
    let level = if matches!(severity, Severity::Error) { Level::ERROR } else { Level::WARNING };
    let mut group = Group::with_title(level.primary_title(show(error.message())));
    if let Some(place) = &error.0.place {
        // The excerpt may be the middle of a long line, so the column is given apart from it.
        let marked = show(&place.text[..place.marked.start]).len()
            ..show(&place.text[..place.marked.end]).len();
        let origin = Origin::path(show(&place.file)).line(place.line).char_column(place.column);
        let snippet = Snippet::source(show(&place.text)).line_start(place.line);
        group =
            group.element(origin).element(snippet.annotation(AnnotationKind::Primary.span(marked)));
    }
    if let Some(help) = error.help() {
        group = group.element(Level::HELP.message(show(help)));
    }
    let renderer = if look.color { Renderer::styled() } else { Renderer::plain() };
    renderer.decor_style(DecorStyle::Ascii).term_width(400).render(&[group])
}

/// For the debugger.
pub fn lines(error: &Error, width: usize, charset: Charset) -> Vec<Line> {
    let mut lines = vec![text![Ink::Bad.on("error: "), error.message()]];
    if let Some(place) = &error.0.place {
        lines.push(Ink::Dim.on(place));
        lines.extend(check::quote(&place.narrowed(width.saturating_sub(10)), charset));
    }
    lines.extend(error.help().map(|help| text![Ink::Accent.on("help: "), help]));
    lines
}
