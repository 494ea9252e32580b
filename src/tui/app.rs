//! Lays the screen out, and routes each action: to the prompt, the open view, the panes, and last
//! the session.

use crossterm::event::{
    KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};
use ratatui::layout::{Constraint, Layout, Rect};

use super::action::{Action, Effect};
use super::canvas::{Canvas, Targets};
use super::jobs::{Done, Job, Jobs, Running, Slot};
use super::layout::Panes;
use super::panes::{self, Timeline};
use super::prompt::{Prompt, word_edit};
use super::session::{Command, Event, Message, Session, Start};
use super::terminal::Screen;
use super::views::{self, Context, Next, Reply, Sheet, Tag};
use super::{commands, keys};
use crate::base::Limits;
use crate::report::{Line, Look};

/// A job's result, on its way back to whoever asked for it.
pub enum Finished {
    Session(Box<Done<Message>>),
    View(Done<Reply>),
}

pub struct App {
    session: Session,
    panes: Panes,
    timeline: Timeline,
    sheet: Option<Sheet>,
    prompt: Prompt,
    /// Shown until the next key.
    notice: Option<Line>,
    /// The work that a view has asked for, and which view that was.
    tasks: Jobs<Reply>,
    asker: Option<Tag>,
    effects: Vec<Effect>,
    /// As the last frame left them.
    targets: Targets,
    look: Look,
    area: Rect,
}

/// The header, the equation, the body, the status line and the footer. A view takes the equation's rows.
fn rows(area: Rect, has_view: bool) -> [Rect; 5] {
    use Constraint::{Fill, Length};
    let given = |from: u16| u16::from(area.height >= from);
    let equation = if has_view { 0 } else { given(8) + given(20) + given(30) };
    Layout::vertical([Length(1), Length(equation), Fill(1), Length(given(3)), Length(given(2))])
        .areas(area)
}

fn context<'a>(session: &'a Session, panes: &Panes, look: Look, area: Rect) -> Context<'a> {
    let [_, _, body, ..] = rows(area, true);
    Context {
        session,
        node: panes.selected_node(),
        subject: panes.subject(session),
        size: (body.width, body.height),
        charset: look.charset,
        listing: commands::listing,
    }
}

impl App {
    pub fn new(start: Start, look: Look, (columns, rows): (u16, u16), limits: &Limits) -> App {
        let has_file = start.origin.is_some();
        let (panes, timeline, sheet, prompt, notice, asker, effects, targets) = Default::default();
        let (session, tasks, area) =
            (Session::new(start, limits), Jobs::new(limits), Rect::new(0, 0, columns, rows));
        let mut app = App {
            session,
            panes,
            timeline,
            sheet,
            prompt,
            notice,
            tasks,
            asker,
            effects,
            targets,
            look,
            area,
        };
        app.hear_session();
        if !has_file {
            app.perform(Action::open(views::name::SAMPLES));
        }
        app
    }

    pub fn session(&self) -> &Session {
        &self.session
    }

    pub fn resize(&mut self, (columns, rows): (u16, u16)) {
        self.area = Rect::new(0, 0, columns, rows);
    }

    pub fn take_effects(&mut self) -> Vec<Effect> {
        std::mem::take(&mut self.effects)
    }

    pub fn take_jobs(&mut self) -> Vec<Job<Finished>> {
        let own = self
            .session
            .jobs
            .take_queued()
            .into_iter()
            .map(|job| Box::new(|| Finished::Session(Box::new(job()))) as Job<_>);
        own.chain(
            self.tasks
                .take_queued()
                .into_iter()
                .map(|job| Box::new(|| Finished::View(job())) as Job<_>),
        )
        .collect()
    }

    pub fn running(&self) -> impl Iterator<Item = &Running> {
        self.session.jobs.running().iter().chain(self.tasks.running())
    }

    /// Whether the user is waiting for something that they asked for.
    pub fn is_busy(&self) -> bool {
        self.running().any(|job| job.slot.is_awaited())
    }

    pub fn press(&mut self, key: KeyEvent) {
        // Windows also reports each release, and has Alt as part of AltGr.
        if key.kind == KeyEventKind::Release {
            return;
        }
        // Otherwise Alt and a key is how an Esc looks when the next key comes with it.
        let edits = self.prompt.is_open() && word_edit(key).is_some();
        if cfg!(unix) && key.modifiers.contains(KeyModifiers::ALT) && !edits {
            self.press(KeyCode::Esc.into());
            return self.press(KeyEvent { modifiers: key.modifiers - KeyModifiers::ALT, ..key });
        }
        let action = match keys::action(key) {
            action @ Some(Action::Cause(Effect::Suspend | Effect::Redraw)) => action,
            _ if self.prompt.is_open() => self.prompt.press(key, &self.session),
            _ if let (None, Some(way)) = (&self.sheet, keys::arrow(key))
                && self.panes.arrows_aim(&self.session) =>
            {
                Some(Action::Do(Command::Aim(way)))
            }
            action
                if let (Some(sheet), KeyCode::Char(letter)) = (&self.sheet, key.code)
                    && letter.is_alphabetic()
                    && !key.modifiers.contains(KeyModifiers::CONTROL) =>
            {
                sheet.letter(letter, action, &self.session)
            }
            action => action,
        };
        action.into_iter().for_each(|action| self.route(action));
    }

    pub fn paste(&mut self, text: &str) {
        match self.prompt.is_open() {
            true => self.prompt.paste(text),
            false => self.notice = Some("To play a pasted term, type :try first.".into()),
        }
    }

    /// A click does what the areas beneath it say. The wheel moves in the pane beneath it.
    pub fn click(&mut self, mouse: MouseEvent) {
        let wheel = match mouse.kind {
            _ if self.prompt.is_open() => return,
            MouseEventKind::Down(MouseButton::Left) => None,
            MouseEventKind::ScrollDown => Some(Action::Move(3)),
            MouseEventKind::ScrollUp => Some(Action::Move(-3)),
            _ => return,
        };
        // Events may have come since the last frame.
        self.draw();
        let beneath = std::mem::take(&mut self.targets)
            .into_iter()
            .filter(|(area, _)| area.contains((mouse.column, mouse.row).into()));
        let is_click = wheel.is_none();
        let actions = beneath
            .map(|(_, action)| action)
            .filter(|action| is_click || matches!(action, Action::Focus(_)));
        actions.chain(wheel).for_each(|action| self.route(action));
    }

    pub fn receive(&mut self, finished: Finished) {
        match finished {
            Finished::Session(done) => {
                self.session
                    .jobs
                    .accept(*done)
                    .into_iter()
                    .for_each(|message| self.session.receive(message));
                self.hear_session();
            }
            Finished::View(done) => {
                if let Some((reply, tag)) = self.tasks.accept(done).zip(self.asker) {
                    self.answer(tag, reply);
                }
            }
        }
    }

    /// What the user has asked for goes to the open view first.
    fn route(&mut self, action: Action) {
        self.notice = None;
        let context = context(&self.session, &self.panes, self.look, self.area);
        if let Some(sheet) = &mut self.sheet {
            let (reply, tag) = (sheet.act(action, &context), sheet.tag);
            self.answer(tag, reply);
        } else if action == Action::Close && self.cancel_task() {
            self.notice = Some("Cancelled.".into());
        } else {
            self.perform(action);
        }
    }

    /// Does an action, whether or not a view is open.
    pub fn perform(&mut self, action: Action) {
        match self.panes.act(action, &self.session, self.area.height.saturating_sub(8).max(1)) {
            Some(Action::Do(command)) => self.run(command),
            Some(Action::Open(name, argument)) => {
                for view in views::ALL.iter().filter(|view| view.name == name) {
                    let reply = (view.open)(
                        &context(&self.session, &self.panes, self.look, self.area),
                        &argument,
                    );
                    self.answer(Tag { name, scope: view.scope }, reply);
                }
            }
            Some(Action::Prompt(text)) => self.prompt.open(&text),
            Some(Action::Tell(notice)) => self.notice = Some(notice),
            Some(Action::Interrupt) if self.cancel_task() || self.session.interrupt() => {
                self.notice = Some("Cancelled.".into())
            }
            Some(Action::Interrupt) => self.effects.push(Effect::Quit),
            Some(Action::Cause(effect)) => self.effects.push(effect),
            Some(Action::Maker) => {
                self.notice = Some("First select an entry of θ or ξ, with Tab.".into())
            }
            _ => {}
        }
    }

    fn run(&mut self, command: Command) {
        self.session.run(command);
        self.hear_session();
    }

    fn cancel_task(&mut self) -> bool {
        self.tasks.cancel(Slot::Task)
            || [Slot::Task, Slot::Export].into_iter().any(|slot| self.session.jobs.cancel(slot))
    }

    fn answer(&mut self, tag: Tag, Reply { actions, next, later }: Reply) {
        let closed = self.sheet.take_if(|_| matches!(next, Next::Close));
        if closed.zip(self.asker).is_some_and(|(closed, asker)| closed.tag.name == asker.name) {
            self.tasks.cancel(Slot::Task);
        }
        actions.into_iter().for_each(|action| self.perform(action));
        match (next, &mut self.sheet) {
            (Next::Show(view), sheet) => *sheet = Some(Sheet::new(tag, view)),
            (Next::Update(view), Some(sheet)) if sheet.tag.name == tag.name => sheet.update(view),
            _ => {}
        }
        if let Some((label, work)) = later {
            let stopped = |limit| Reply::stay([Action::refuse(format!("Stopped: {limit}."))]);
            self.tasks.start(Slot::Task, label, move |limits| work(limits).unwrap_or_else(stopped));
            self.asker = Some(tag);
        }
    }

    fn hear_session(&mut self) {
        for event in self.session.take_events() {
            match event {
                Event::Notice(notice) => self.notice = Some(notice),
                Event::Error(error) => {
                    let (tag, reply) = views::error(error);
                    self.answer(tag, reply);
                }
                Event::Moved => self.panes.follow(&self.session),
                Event::Pointed(node) => self.perform(Action::SelectNode(node)),
                Event::Replaced(scope) => {
                    self.sheet.take_if(|sheet| sheet.tag.scope >= scope);
                    if self.asker.is_some_and(|asker| asker.scope >= scope) {
                        self.tasks.cancel(Slot::Task);
                    }
                }
                Event::Mended => {
                    self.sheet.take_if(|sheet| sheet.tag.name == "error");
                    self.notice = None;
                }
                Event::Hole => self.perform(Action::open(views::name::HOLE)),
                Event::Watch => self.effects.push(Effect::Watch),
            }
        }
    }

    pub fn draw(&mut self) -> Screen {
        let (mut canvas, session) = (Canvas::new(self.area, self.look), &self.session);
        let [header, equation, body, status, footer] = rows(self.area, self.sheet.is_some());
        panes::header(session, &mut canvas, header);
        panes::equation(session, &mut canvas, equation);
        let mut always = vec![
            (vec![Action::open(views::name::HELP)], "help"),
            (vec![Action::Cause(Effect::Quit)], "quit"),
        ];
        let is_busy = self.is_busy();
        let offers = match &mut self.sheet {
            Some(sheet) => {
                always.drain(..usize::from(sheet.tag.name == views::name::HELP));
                sheet.draw(&context(session, &self.panes, self.look, self.area), &mut canvas, body)
            }
            None => {
                self.panes.draw(session, &mut canvas, body);
                always.splice(
                    ..0,
                    (footer.width >= 60).then(|| (vec![Action::Prompt(String::new())], "command")),
                );
                let (cancel, (own, layout)) =
                    (is_busy.then(|| (vec![Action::Close], "cancel")), self.panes.offers(session));
                cancel
                    .into_iter()
                    .chain(own)
                    .chain(panes::offers(session, self.panes.selected_node(), layout))
                    .collect()
            }
        };
        if self.prompt.is_open() {
            self.prompt.draw(session, &mut canvas, [status, footer]);
        } else {
            let progress = panes::progress(self.running())
                .filter(|(_, is_awaited)| *is_awaited || session.cursor.partition().is_none());
            match self.notice.clone().or(progress.map(|(line, _)| line)) {
                Some(line) => panes::notice(line, &mut canvas, status),
                None if self.sheet.as_ref().is_none_or(Sheet::shows_timeline) => {
                    self.timeline.draw(
                        &session.cursor,
                        self.sheet.as_ref().and_then(Sheet::stage),
                        &mut canvas,
                        status,
                    )
                }
                None => {}
            }
            panes::footer(offers, always, &mut canvas, footer);
        }
        let screen;
        (screen, self.targets) = canvas.finish();
        screen
    }
}
