//! The commands that print plays: `trace`, `partition` and `tiles`.

use std::path::Path;

use super::Shell;
use super::args::{PlayChoice, Table, TableFormat, TreeFormat};
use super::console::{Ended, Status, Stop};
use crate::base::Index;
use crate::game::{Board, Ending, Keep, Play, Plays, PosId};
use crate::report::error::Severity;
use crate::report::tiles::Survey;
use crate::report::{Charset, Columns, Line, dot, explain, latex, partition, text, trace};
use crate::syntax::Error;
use crate::tiles::{Directions, Partition, TileTree, Tiles, b_partition};

/// `trace` records this many positions ahead of what it prints, and fits its columns to the first.
const AHEAD: usize = 1000;

impl Shell {
    fn start(&mut self, path: &Path, choice: &PlayChoice) -> Result<Play, Stop> {
        let candidate = self.candidate(path, &choice.term)?;
        let equation = candidate.problem.equation(choice.equation.unwrap_or(1))?;
        let choices = choice.choices.clone().unwrap_or_default().0;
        if let Some(complaint) = candidate.problem.equations[equation].impossible_choice(&choices) {
            return Err(Error::new(format!("--choices: {complaint}")).into());
        }
        Ok(Play::start(&candidate, equation, &choices))
    }

    /// The status for a play that has been printed.
    fn ended(&mut self, play: &Play, choice: &PlayChoice) -> Status {
        let given = choice.choices.as_ref().map_or(0, |choices| choices.0.len());
        let mut warn =
            |message: String| self.console.complain(&Error::new(message), Severity::Warning);
        if let Some(Ending::Hole(hole)) = play.ending {
            warn(format!("play stops at the hole at node {}", hole.number()));
            return Status::Undecided;
        }
        if play.ending.is_some() && given > play.forks.len() {
            warn(format!(
                "--choices gives {given} picks, but the play has use for only {}",
                play.forks.len()
            ));
        }
        Status::Done
    }

    pub(super) fn trace(
        &mut self,
        Table { input, play: choice, format }: &Table,
        at: usize,
    ) -> Ended {
        let mut play = self.start(&input.file, choice)?;
        let mut recorded = play.extend(at.saturating_add(AHEAD), &self.limits);
        let mut next =
            position(&play, at).map_err(|error| recorded.err().map_or(error, Error::from))?;
        let (table, mut columns) = (trace::Table::new(&play), None);
        match format {
            TableFormat::Text => {
                let rows = next.up_to(play.record.end()).map(|j| table.row(&play, j));
                let rows: Vec<_> =
                    [Columns::heading(&trace::TITLES)].into_iter().chain(rows).collect();
                let heading = columns
                    .insert(Columns::fit(&rows, self.console.look.charset))
                    .row(rows[0].clone());
                let legend = table.legend(&play).into_iter().map(|line| text!["  ", line]);
                self.console.lines(
                    [play.title()].into_iter().chain(legend).chain([Line::default(), heading]),
                )?;
            }
            TableFormat::Latex => {
                self.console.raw(latex::table_start(&table.legend(&play), trace::TITLES.len()))?
            }
            TableFormat::Json => {}
        }
        loop {
            for j in next.up_to(play.record.end()) {
                match (&columns, format) {
                    (Some(columns), _) => self.console.line(columns.row(table.row(&play, j)))?,
                    (None, TableFormat::Latex) => {
                        self.console.raw(latex::table_row(&table.row(&play, j)))?
                    }
                    (None, _) => self.console.json(trace::json(&play, j))?,
                }
            }
            if recorded.is_err() || play.ending.is_some() {
                break;
            }
            next = play.record.end();
            recorded = play.extend(next.index() + AHEAD, &self.limits);
        }
        match format {
            TableFormat::Text => {
                self.console.lines([Line::default()].into_iter().chain(explain::ending(&play)))?
            }
            TableFormat::Latex => self.console.raw(latex::TABLE_END)?,
            TableFormat::Json => {}
        }
        recorded?;
        Ok(self.ended(&play, choice))
    }

    /// Records a play, after a run that keeps nothing has shown that it is not too long for that.
    fn record(&self, play: &mut Play) -> Result<(), Stop> {
        if play.choices().iter().all(|&branch| branch == 0) {
            let limits = self.limits.at_most(2 * u64::from(self.limits.max_positions));
            let mut plays =
                Plays::new(Board::new(&play.candidate, play.equation), Keep::LiveTables);
            if plays.next(&mut limits.meter()).is_err()
                && plays.length > u64::from(limits.max_positions)
            {
                return Err(crate::base::Limit::Positions(limits.max_positions).into());
            }
        }
        Ok(play.extend(usize::MAX, &self.limits)?)
    }

    pub(super) fn partition(
        &mut self,
        Table { input, play: choice, format }: &Table,
        at: Option<usize>,
    ) -> Ended {
        let mut play = self.start(&input.file, choice)?;
        let charset = self.console.look.charset;
        let Some(at) = at else {
            self.record(&mut play)?;
            let stages =
                Partition::of(&play, &Tiles::of(&play.candidate.tree), &self.limits)?.stages;
            let rows = stages.entries().map(|(k, stage)| partition::row(&play, k, stage));
            match format {
                TableFormat::Json => stages
                    .entries()
                    .try_for_each(|(k, s)| self.console.json(partition::json(k, s)))?,
                TableFormat::Latex => {
                    latex::partition(&play, &stages).try_for_each(|line| self.console.raw(line))?
                }
                TableFormat::Text => {
                    let table = Columns::table(&partition::TITLES, rows, charset);
                    self.console
                        .lines([text![play.title(), " · p-partition"]].into_iter().chain(table))?;
                }
            }
            return Ok(self.ended(&play, choice));
        };

        play.extend(at, &self.limits)?;
        let j = position(&play, at)?;
        let intervals = b_partition(&play, j);
        let rows = intervals.iter().map(|span| partition::branch_row(&play, span));
        match format {
            TableFormat::Json => {
                let mut objects = intervals
                    .iter()
                    .enumerate()
                    .map(|(index, span)| partition::branch_json(&play, index, span));
                objects.try_for_each(|object| self.console.json(object))?;
            }
            TableFormat::Latex => latex::table(&[], partition::BRANCH_TITLES.len(), rows)
                .try_for_each(|line| self.console.raw(line))?,
            TableFormat::Text => {
                self.console.line(text![
                    play.title(),
                    " · b-partition for ",
                    crate::report::position(j)
                ])?;
                self.console.lines(Columns::table(&partition::BRANCH_TITLES, rows, charset))?;
                self.console.lines(partition::variations(&play, j))?;
            }
        }
        Ok(Status::Done)
    }

    pub(super) fn tiles(&mut self, path: &Path, choice: &PlayChoice, format: TreeFormat) -> Ended {
        let mut play = self.start(path, choice)?;
        if matches!(format, TreeFormat::Latex | TreeFormat::Dot) {
            self.record(&mut play)?;
            self.console.raw(match format {
                TreeFormat::Latex => latex::tree(&play).map_err(Error::new)?,
                _ => dot::tree(&play, if self.ascii { Charset::Ascii } else { Charset::Unicode }),
            })?;
            return Ok(self.ended(&play, choice));
        }
        let (candidate, mut meter) = (&play.candidate, self.limits.meter());
        let tiles = Tiles::of(&candidate.tree);
        let tree = TileTree::of(candidate, &tiles, &mut meter)?;
        let directions = Directions::of(candidate, &tiles, &mut meter)?;
        let survey = Survey::new(candidate, &tiles, &directions, &tree);
        match format {
            TreeFormat::Json => survey.json().try_for_each(|object| self.console.json(object))?,
            _ => self.console.lines(survey.text(self.console.look.charset))?,
        }
        if candidate.tree.holes().any(|hole| directions.is_visited(hole.previous())) {
            self.console.complain(
                &Error::new("play stops at a hole, so this covers only the plays so far"),
                Severity::Warning,
            );
            return Ok(Status::Undecided);
        }
        Ok(Status::Done)
    }
}

fn position(play: &Play, number: usize) -> Result<PosId, Error> {
    match play.record.len() {
        length if number <= length => Ok(PosId::new(number - 1)),
        length => Err(Error::new(format!("there is no position {number}: the play has {length}"))),
    }
}
