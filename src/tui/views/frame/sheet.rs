//! The open view: its selection and scrolling, the keys that all views share, and its drawing.

use ratatui::layout::Rect;

use super::content::Rows;
use super::page::Page;
use super::view::{Context, Next, Reply, Tag, View};
use crate::report::{Ink, Line, text};
use crate::tiles::StageId;
use crate::tui::action::{Action, Effect, Offer, moved};
use crate::tui::canvas::{Canvas, Scroll};
use crate::tui::session::{Command, Motion, Session, Way};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Part {
    List,
    Detail,
}

pub struct Sheet {
    pub tag: Tag,
    view: Box<dyn View>,
    /// `None` until the user moves, so that the selection can follow the play.
    selected: Option<usize>,
    focus: Part,
    list: Scroll,
    detail: Scroll,
}

fn page<'a>(view: &'a dyn View, context: &'a Context, stop: usize, area: Rect) -> Page<'a> {
    Page::new(view.content(context, stop), area, context.charset)
}

impl Sheet {
    pub fn new(tag: Tag, view: Box<dyn View>) -> Sheet {
        let (list, detail) = Default::default();
        Sheet { tag, view, selected: None, focus: Part::List, list, detail }
    }

    pub fn update(&mut self, view: Box<dyn View>) {
        self.view = view;
    }

    pub fn stage(&self) -> Option<StageId> {
        self.view.stage(self.selected?)
    }

    pub fn shows_timeline(&self) -> bool {
        self.view.shows_timeline()
    }

    /// What a letter does, given the action that is its usual one.
    pub fn letter(&self, letter: char, usual: Option<Action>, session: &Session) -> Option<Action> {
        match (self.view.takes_names(session), &usual) {
            (
                _,
                Some(
                    Action::Move(_) | Action::Do(Command::Undo | Command::Redo) | Action::Cause(_),
                ),
            )
            | (None, _) => usual,
            (Some(command), _) => Some(Action::Prompt(format!("{command} {letter}"))),
        }
    }

    fn stop(&self, context: &Context) -> usize {
        self.selected.unwrap_or_else(|| self.view.start(context))
    }

    pub fn act(&mut self, action: Action, context: &Context) -> Reply {
        let (stop, (columns, rows)) = (self.stop(context), context.size);
        let page = page(&*self.view, context, stop, Rect::new(0, 0, columns, rows));
        let (stops, item, overflows) =
            (page.stops(), page.item(stop).map(|(item, _)| item), page.detail_overflows());
        let height =
            page.areas[usize::from(self.focus == Part::Detail)].height.saturating_sub(4).max(1);
        drop(page);
        let action = match self.view.act(&action, context, item) {
            Some(Reply { next: Next::Shift(rows), .. }) => Action::Move(rows),
            Some(reply @ Reply { next: Next::Restart, .. }) => {
                (self.selected, self.focus, self.detail) = (None, Part::List, Scroll::default());
                return reply;
            }
            Some(reply) => return reply,
            None => action,
        };
        let by = match action {
            Action::Move(rows) => rows,
            Action::Page(way) => way.times(height.into()),
            Action::Do(Command::Jump(Motion::End(way))) => way.times(usize::MAX / 8),
            Action::Select(row) if row != stop => {
                self.focus = Part::List;
                row as isize - stop as isize
            }
            Action::Select(_) | Action::Enter => {
                return item.map_or(Reply::close([]), |item| self.view.enter(context, item));
            }
            Action::NextPane(_) => {
                self.focus =
                    if self.focus == Part::List && overflows { Part::Detail } else { Part::List };
                return Reply::stay([]);
            }
            Action::Close | Action::Do(Command::Return) => return Reply::close([]),
            // The key that opens a view also closes it.
            Action::Open(name, ref argument) if name == self.tag.name && argument.is_empty() => {
                return Reply::close([]);
            }
            Action::Zoom | Action::Focus(_) => return Reply::stay([]),
            Action::Interrupt
            | Action::Tell(_)
            | Action::Cause(Effect::Suspend | Effect::Redraw) => return Reply::stay([action]),
            other => return Reply::close([other]),
        };
        match self.focus {
            Part::List => {
                (self.selected, self.detail) = (Some(moved(stop, by, stops)), Scroll::default())
            }
            Part::Detail => self.detail.shift(by),
        }
        Reply::stay([])
    }

    /// Returns the keys that apply.
    pub fn draw(&mut self, context: &Context, canvas: &mut Canvas, area: Rect) -> Vec<Offer> {
        let stop = self.stop(context);
        let page = page(&*self.view, context, stop, area);
        let stop = stop.min(page.stops().saturating_sub(1));
        let (lines, shown, count) = page.shown(stop, &mut self.list);
        let title = text![
            page.content.title.clone(),
            (shown.end < count).then(|| Ink::Dim.on(" · more ↓"))
        ];
        if let Rows::Verbatim(_) = page.content.rows {
            verbatim(title, lines.into_iter().map(|(line, _)| line).collect(), canvas, area);
        } else {
            let inside = canvas.frame(page.areas[0], title, false);
            canvas.overflow(inside, &shown, count);
            for (row, (line, own)) in lines.into_iter().enumerate() {
                canvas.put(inside, row, text![if own == Some(stop) { "▶ " } else { "  " }, line]);
                own.into_iter()
                    .for_each(|own| canvas.target(canvas.row(inside, row), Action::Select(own)));
                if own == Some(stop) && self.focus == Part::List {
                    canvas.highlight(canvas.row(inside, row));
                }
            }
        }

        let shown = self.detail.window(page.detail.len(), page.areas[1].height.saturating_sub(2));
        let part = page.detail_overflows().then(|| {
            Ink::Dim.on(format!("lines {}–{} of {}", shown.start + 1, shown.end, page.detail.len()))
        });
        let inside = canvas.frame(page.areas[1], part.into(), self.focus == Part::Detail);
        canvas.overflow(inside, &shown, page.detail.len());
        for (row, line) in page.detail[shown].iter().enumerate() {
            canvas.put(inside, row, text!["  ", line.clone()]);
        }

        let (enter, in_list) = (page.item(stop).map(|(_, enter)| enter), self.focus == Part::List);
        let arrows = (
            vec![Action::Move(-1), Action::Move(1)],
            if enter.is_some() && in_list { "select" } else { "scroll" },
        );
        let tab = (vec![Action::NextPane(Way::Forward)], if in_list { "read on" } else { "list" });
        let shared = [
            (page.stops() > 1 || !in_list).then_some(arrows),
            page.detail_overflows().then_some(tab),
            enter.map(|enter| (vec![Action::Enter], enter)),
        ];
        shared
            .into_iter()
            .flatten()
            .chain(page.content.offers)
            .chain([(vec![Action::Close], "close")])
            .collect()
    }
}

fn verbatim(title: Line, lines: Vec<Line>, canvas: &mut Canvas, area: Rect) {
    canvas.put(area, 0, text![" ", title]);
    if !lines.is_empty() {
        canvas.screen.unbroken = Some((area.y + 2, lines.iter().map(Line::plain).collect()));
    }
    lines.into_iter().zip(2..).for_each(|(line, row)| canvas.put(area, row, line));
}
