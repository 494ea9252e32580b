//! The commands that print plays: `trace`, `partition` and `tiles`.

use std::path::Path;

use super::Runner;
use super::args::{Arc, PlayChoice, Stretch, Table, TableFormat, TreeFormat};
use super::console::{Ended, Status, Stop};
use crate::base::Index;
use crate::game::{Ending, Play, PosId};
use crate::report::error::Severity;
use crate::report::tiles::Survey;
use crate::report::{
    Arcs, Charset, Columns, Ink, Line, UNLIMITED, dot, explain, latex, partition, text, tikz, trace,
};
use crate::syntax::Error;
use crate::tiles::{Partitioner, TileTree, Tiles, b_partition};

/// `trace` records this many positions ahead of what it prints, and fits its columns to the first.
const AHEAD: usize = 1000;

impl Runner {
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
        let mut warn =
            |message: String| self.console.complain(&Error::new(message), Severity::Warning);
        if let Some(Ending::Hole(hole)) = play.ending {
            warn(format!("play stops at the hole at node {}", hole.number()));
            return Status::Undecided;
        }
        play.surplus_choices(choice.choices.as_ref().map_or(0, |choices| choices.0.len()))
            .into_iter()
            .for_each(warn);
        Status::Done
    }

    /// The width past which a cell is cut: only a window or a page has one.
    fn cell(&self, format: TableFormat) -> usize {
        if self.console.width.is_some() || format == TableFormat::Latex {
            trace::CELL
        } else {
            UNLIMITED
        }
    }

    /// The first and the last position that are asked for, counted from 1.
    fn stretch(
        &self,
        play: &mut Play,
        Stretch { at, to, stage }: Stretch,
    ) -> Result<(usize, usize), Stop> {
        let Some(number) = stage else {
            return match to.unwrap_or(usize::MAX) {
                to if to < at => {
                    Err(Error::new(format!("--to {to} comes before --at {at}")).into())
                }
                to => Ok((at, to)),
            };
        };
        play.finish(&self.limits)?;
        let stages =
            Partitioner::of(play, &Tiles::of(&play.candidate.tree), &mut self.limits.meter())?
                .stages;
        let missing =
            || Error::new(format!("there is no stage {number}: the play has {}", stages.len()));
        let interval = &stages.get(number - 1).ok_or_else(missing)?.interval;
        Ok((interval.from.number(), interval.to.number()))
    }

    pub(super) fn trace(
        &mut self,
        Table { input, play: choice, format }: &Table,
        stretch: Stretch,
    ) -> Ended {
        let mut play = self.start(&input.file, choice)?;
        let (at, to) = self.stretch(&mut play, stretch)?;
        let mut recorded = play.extend(at.saturating_add(AHEAD).min(to), &self.limits);
        let mut next =
            position(&play, at).map_err(|error| recorded.err().map_or(error, Error::from))?;
        let (table, mut columns, mut is_cut) =
            (trace::Table::new(&play, self.cell(*format)), None, false);
        let end = |play: &Play| PosId::new(play.record.len().min(to));
        match format {
            TableFormat::Text => {
                let rows = next.up_to(end(&play)).map(|j| table.row(&play, j));
                let rows: Vec<_> = [Columns::heading(&trace::TITLES)]
                    .into_iter()
                    .chain(rows)
                    .map(trace::rule_first)
                    .collect();
                let fitted =
                    Columns::fit(&rows, self.console.look.charset).within(self.console.width);
                let legend = table.legend(&play).into_iter().map(|line| text!["  ", line]);
                for line in [play.title()].into_iter().chain(legend).chain([Line::default()]) {
                    is_cut |= line.plain().contains('…');
                    self.console.prose(line)?;
                }
                self.console.lines(columns.insert(fitted).wrapped(rows[0].clone()))?;
            }
            TableFormat::Latex => {
                self.console.raw(latex::table_start(&table.legend(&play), latex::TRACE))?
            }
            TableFormat::Json => {}
        }
        loop {
            for j in next.up_to(end(&play)) {
                match (&columns, format) {
                    (Some(columns), _) => {
                        let row = trace::rule_first(table.row(&play, j));
                        is_cut |= row.iter().flat_map(|cell| &cell.0).any(|part| part.text == "…");
                        self.console.lines(columns.wrapped(row))?;
                    }
                    (None, TableFormat::Latex) => {
                        self.console.raw(latex::table_row(&table.row(&play, j)))?
                    }
                    (None, _) => self.console.json(trace::json(&play, j))?,
                }
            }
            if recorded.is_err() || play.ending.is_some() || play.record.len() >= to {
                break;
            }
            next = play.record.end();
            recorded = play.extend((next.index() + AHEAD).min(to), &self.limits);
        }
        match format {
            TableFormat::Text => {
                let ending = explain::ending(&play).filter(|_| play.record.len() <= to);
                let hint = is_cut.then(|| {
                    "Long terms are cut here. Through a pipe, as to `less -S`, they are whole."
                        .into()
                });
                let key = self.console.width.map(|_| {
                    Ink::Dim.on(
                        "θ2{l ξ3 4/y} is θ2 with y ↦ l, saved with ξ3 at position 4; likewise ξ.",
                    )
                });
                [Line::default()]
                    .into_iter()
                    .chain(ending)
                    .chain(key)
                    .chain(hint)
                    .try_for_each(|line| self.console.prose(line))?;
            }
            TableFormat::Latex => self.console.raw(latex::TABLE_END)?,
            TableFormat::Json => {}
        }
        recorded?;
        Ok(if play.record.len() <= to { self.ended(&play, choice) } else { Status::Done })
    }

    pub(super) fn partition(
        &mut self,
        Table { input, play: choice, format }: &Table,
        at: Option<usize>,
    ) -> Ended {
        let mut play = self.start(&input.file, choice)?;
        let charset = self.console.look.charset;
        let Some(at) = at else {
            play.finish(&self.limits)?;
            let stages =
                Partitioner::of(&play, &Tiles::of(&play.candidate.tree), &mut self.limits.meter())?
                    .stages;
            let rows = stages
                .entries()
                .map(|(k, stage)| partition::row(&play, k, stage, (UNLIMITED, UNLIMITED)));
            match format {
                TableFormat::Json => stages
                    .entries()
                    .try_for_each(|(k, s)| self.console.json(partition::json(k, s)))?,
                TableFormat::Latex => {
                    latex::partition(&play, &stages).try_for_each(|line| self.console.raw(line))?
                }
                TableFormat::Text => {
                    let table = Columns::table_within(
                        &partition::TITLES,
                        rows,
                        charset,
                        self.console.width,
                    );
                    self.console.prose(text![play.title(), " · p-partition"])?;
                    self.console.lines(table)?;
                }
            }
            return Ok(self.ended(&play, choice));
        };

        play.extend(at.saturating_add(AHEAD), &self.limits)
            .or_else(|limit| if play.record.len() < at { Err(limit) } else { Ok(()) })?;
        if let Some(warning) =
            play.surplus_choices(choice.choices.as_ref().map_or(0, |choices| choices.0.len()))
        {
            self.console.complain(&Error::new(warning), Severity::Warning);
        }
        let j = position(&play, at)?;
        let (intervals, width) = (
            b_partition(&play, j),
            if *format == TableFormat::Latex { trace::CELL } else { UNLIMITED },
        );
        let rows = intervals.iter().map(|span| partition::branch_row(&play, span, width));
        match format {
            TableFormat::Json => {
                let mut objects = intervals
                    .iter()
                    .enumerate()
                    .map(|(index, span)| partition::branch_json(&play, index, span));
                objects.try_for_each(|object| self.console.json(object))?;
            }
            TableFormat::Latex => latex::table(&[], latex::BRANCH, rows)
                .try_for_each(|line| self.console.raw(line))?,
            TableFormat::Text => {
                self.console.line(text![
                    play.title(),
                    " · b-partition for ",
                    crate::report::position(j)
                ])?;
                self.console.lines(Columns::table_within(
                    &partition::BRANCH_TITLES,
                    rows,
                    charset,
                    self.console.width,
                ))?;
                partition::variations(&play, j)
                    .into_iter()
                    .try_for_each(|line| self.console.prose(line))?;
            }
        }
        Ok(Status::Done)
    }

    pub(super) fn tiles(
        &mut self,
        path: &Path,
        choice: &PlayChoice,
        format: TreeFormat,
        without: &[Arc],
    ) -> Ended {
        let mut play = self.start(path, choice)?;
        if matches!(format, TreeFormat::Latex | TreeFormat::Dot) {
            play.finish(&self.limits)?;
            let arcs = Arcs {
                jumps: !without.contains(&Arc::Jumps),
                binders: !without.contains(&Arc::Binders),
            };
            self.console.raw(match format {
                TreeFormat::Latex => tikz::tree(&play, arcs).map_err(Error::new)?,
                _ => dot::tree(
                    &play,
                    arcs,
                    if self.ascii { Charset::Ascii } else { Charset::Unicode },
                ),
            })?;
            return Ok(self.ended(&play, choice));
        }
        let (candidate, mut meter) = (&play.candidate, self.limits.meter());
        let tiles = Tiles::of(&candidate.tree);
        let (tree, directions) = TileTree::with_directions(candidate, &tiles, &mut meter)?;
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
