//! The debugger's state.

use super::action::Action;
use super::breakpoints::Breakpoint;
use super::entries::Tables;
use super::jobs::Jobs;
use super::prompt::Prompt;
use super::session::{Place, Session};
use super::views::{Sheet, View};
use crate::base::{Index, Limits};
use crate::files::Origin;
use crate::game::{PosId, Verdict};
use crate::problem::{Candidate, Document, EquationId};
use crate::report::{Ink, Line, Look, text};
use crate::samples::SAMPLES;
use crate::term::NodeId;

/// Where the debugger opens.
pub struct Start {
    /// Without one, the document is the first sample, and the samples are offered.
    pub origin: Option<Origin>,
    pub document: Document,
    pub candidate: Option<Candidate>,
    pub equation: Option<EquationId>,
    pub choices: Vec<usize>,
    pub at: usize,
}

impl Start {
    /// At the start of the file's first candidate.
    pub fn of(origin: Origin, document: Document) -> Start {
        Start {
            origin: Some(origin),
            document,
            candidate: None,
            equation: None,
            choices: Vec::new(),
            at: 1,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pane {
    Term,
    Theta,
    Xi,
    Play,
}

/// The first row that shows in each pane and in the open view, and the first stage of the timeline.
#[derive(Clone, Copy, Debug, Default)]
pub struct Scroll {
    pub panes: [usize; 4],
    pub view: usize,
    pub stages: usize,
}

pub enum Mode {
    Play,
    Prompt(Prompt),
    View(Sheet),
}

/// What only the runtime can do.
#[derive(Debug, PartialEq, Eq)]
pub enum Effect {
    Copy(String),
    /// Watch the files afresh, since a folder may have been replaced or an include added.
    Watch,
    Redraw,
    Suspend,
    Quit,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileState {
    Good,
    /// The last save could not be loaded, so the screen shows the one before.
    Broken,
}

pub struct App {
    pub origin: Origin,
    pub document: Document,
    pub file: FileState,
    /// The latest candidate that is not in the file.
    pub scratch: Option<Candidate>,
    pub session: Session,
    /// The places that were jumped from, the latest last.
    pub trail: Vec<Place>,
    pub breakpoints: Vec<Breakpoint>,

    pub mode: Mode,
    pub focus: Pane,
    pub zoomed: bool,
    pub selected: NodeId,
    pub tables: Tables,
    /// Shown until the next action.
    pub notice: Option<Line>,
    pub history: Vec<String>,
    pub look: Look,
    /// Columns and rows.
    pub size: (u16, u16),
    /// As the last frame left it.
    pub scroll: Scroll,

    pub jobs: Jobs,
    pub effects: Vec<Effect>,
}

/// The first equation that fails, if that can be told without a wait.
pub fn first_obstacle(candidate: &Candidate, limits: &Limits) -> EquationId {
    let verdict = Verdict::of(candidate, &limits.at_most(500_000));
    let fails = verdict.limit().is_none() || verdict.standing() == crate::game::Standing::Fails;
    verdict.obstacle().filter(|_| fails).unwrap_or_default()
}

impl App {
    pub fn new(start: Start, look: Look, size: (u16, u16), limits: &Limits) -> App {
        let Start { origin, document, candidate, equation, choices, at } = start;
        let candidate = candidate.or_else(|| document.candidates.first().cloned());
        let blank = candidate.is_none();
        let candidate = candidate.unwrap_or_else(|| Candidate::blank(&document.problem));
        let equation = equation.unwrap_or_else(|| first_obstacle(&candidate, limits));
        let impossible = document.problem.equations[equation].impossible_choice(&choices);
        let place =
            Place { candidate, equation, choices, at: PosId::new((at - 1).min(Place::END)) };
        let mut app = App {
            mode: if origin.is_none() { Mode::View(Sheet::new(View::Samples)) } else { Mode::Play },
            origin: origin.unwrap_or(Origin::Sample(&SAMPLES[0])),
            file: FileState::Good,
            scratch: None,
            session: Session::new(&place, limits),
            trail: Vec::new(),
            breakpoints: Vec::new(),
            focus: Pane::Term,
            zoomed: false,
            selected: NodeId::new(0),
            tables: Tables::default(),
            notice: None,
            history: Vec::new(),
            look,
            size,
            scroll: Scroll::default(),
            jobs: Jobs::new(limits),
            effects: Vec::new(),
            document,
        };
        app.examine_candidate();
        app.examine_play();
        app.go_checked(place.at);
        if blank {
            app.update(Action::Hole);
            app.tell("The file has no candidate, so this one starts as a hole.");
        }
        app.warn();
        if let Some(complaint) = impossible {
            app.refuse(format!("--choices: {complaint}, so its last is taken."));
        }
        app
    }

    pub fn tell(&mut self, notice: impl Into<Line>) {
        self.notice = Some(notice.into());
    }

    /// Says why nothing happened.
    pub fn refuse(&mut self, notice: impl Into<Line>) {
        self.notice = Some(text![Ink::Bad.on("! "), notice.into()]);
    }

    /// Shows the file's first warning, if it has any.
    pub fn warn(&mut self) {
        if let Some(warning) = self.document.warnings.first() {
            self.refuse(format!(
                "line {}: {}",
                warning.line_and_column().unwrap_or_default().0,
                warning.message()
            ));
        }
    }

    pub fn open(&mut self, view: View) {
        self.mode = Mode::View(Sheet::new(view));
    }

    /// The file's candidates, then the latest one that is not in it.
    pub fn candidates(&self) -> Vec<&Candidate> {
        self.document.candidates.iter().chain(&self.scratch).collect()
    }
}
