//! Errors and warnings, with the line of source that they point at.

use annotate_snippets::renderer::DecorStyle;
use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use crate::report::text::{Charset, Ink, Line, Look, text};
use crate::syntax::{Error, Excerpt};

#[derive(Clone, Copy)]
pub enum Severity {
    Error,
    Warning,
}

/// For standard error, which wraps at `width` if it has one.
pub fn render(error: &Error, severity: Severity, look: Look, width: Option<usize>) -> String {
    let warning = |warning| render_one(warning, Severity::Warning, look, width) + "\n";
    error.0.warnings.iter().map(warning).collect::<String>()
        + &render_one(error, severity, look, width)
}

fn render_one(error: &Error, severity: Severity, look: Look, width: Option<usize>) -> String {
    let show = |text: &str| look.charset.show(text);
    // The renderer puts the level, or a margin and `help:`, before each sentence.
    let sentence = |text: &str, margin: usize| match width {
        Some(width) => Line::from(show(text))
            .wrap(width - margin, 0)
            .iter()
            .map(Line::plain)
            .collect::<Vec<_>>()
            .join("\n"),
        None => show(text),
    };
    let level = if matches!(severity, Severity::Error) { Level::ERROR } else { Level::WARNING };
    let mut group = Group::with_title(level.primary_title(sentence(error.message(), 9)));
    let mut places = None;
    if let Some(place) = &error.0.place {
        let (before, marked) =
            (show(&place.text[..place.marked.start]), show(&place.text[place.marked.clone()]));
        let snippet =
            Snippet::source(show(&place.text)).path(show(&place.file)).line_start(place.line);
        group =
            group.element(snippet.annotation(
                AnnotationKind::Primary.span(before.len()..before.len() + marked.len()),
            ));
        let at = |column| format!("{}:{}:{column}\n", show(&place.file), place.line);
        places = Some((at(before.chars().count() + 1), at(place.column)));
    }
    if let Some(help) = error.help() {
        group = group.element(Level::HELP.message(sentence(help, 14)));
    }
    let renderer = if look.color { Renderer::styled() } else { Renderer::plain() };
    let text = renderer.decor_style(DecorStyle::Ascii).term_width(400).render(&[group]);
    // The renderer counts columns in the excerpt, which may be the middle of a long line.
    places.map_or(text.clone(), |(counted, real)| text.replacen(&counted, &real, 1))
}

/// For the debugger.
pub fn lines(error: &Error, severity: Severity, width: usize, charset: Charset) -> Vec<Line> {
    let title = match severity {
        Severity::Error => Ink::Bad.on("error: "),
        Severity::Warning => Ink::Open.on("warning: "),
    };
    let mut lines = vec![text![title, error.message()]];
    if let Some(place) = &error.0.place {
        lines.push(Ink::Dim.on(place));
        lines.extend(quote(&place.narrowed(width.saturating_sub(10)), charset));
    }
    lines.extend(error.help().map(|help| text![Ink::Accent.on("help: "), help]));
    for warning in &error.0.warnings {
        lines.push(Line::default());
        lines.extend(self::lines(warning, Severity::Warning, width, charset));
    }
    lines
}

/// A line of source, and a line that points into it.
pub fn quote(place: &Excerpt, charset: Charset) -> [Line; 2] {
    let (text, marked) = (&place.text, &place.marked);
    let before = charset.line(text!["  ", &text[..marked.start]]);
    let inside = charset.line(Ink::Bad.on(&text[marked.clone()]));
    let pointer = text![" ".repeat(before.width()), Ink::Bad.on("^".repeat(inside.width().max(1)))];
    [text![before, inside, &text[marked.end..]], pointer]
}
