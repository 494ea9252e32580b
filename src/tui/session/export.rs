//! Writing the current play for a paper.

use std::path::{Path, PathBuf};

use crate::base::{Index, Limits};
use crate::files;
use crate::game::{Play, PosId};
use crate::report::{Arcs, Charset, dot, latex, tikz, trace};
use crate::syntax::Error;
use crate::tiles::{Partitioner, Tiles};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Export {
    Trace,
    /// The trace of the stage that play is in.
    Stage,
    Partition,
    Tiles,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Format {
    Latex,
    Dot,
}

impl Export {
    pub const ALL: [Export; 4] = [Export::Trace, Export::Stage, Export::Partition, Export::Tiles];

    pub fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    /// A name with no ending gets LaTeX, which `\input` can read so.
    fn format(self, path: &Path) -> Result<Format, Error> {
        let ending = path.extension().map(|ending| ending.to_string_lossy().to_lowercase());
        match (ending.as_deref(), self) {
            (None | Some("tex" | "latex" | "tikz"), _) => Ok(Format::Latex),
            (Some("dot" | "gv"), Export::Tiles) => Ok(Format::Dot),
            (Some("dot" | "gv"), _) => Err(Error::new("Only tiles has a DOT form.")),
            (Some(other), _) => {
                Err(Error::new(format!("There is no .{other} form: use .tex, or .dot for tiles.")))
            }
        }
    }

    /// Returns what to tell the user.
    pub fn write(
        self,
        path: Option<PathBuf>,
        (play, at, tiles): (&Play, PosId, &Tiles),
        limits: &Limits,
    ) -> Result<String, Error> {
        let path = path.unwrap_or_else(|| format!("{}.tex", self.name()).into());
        let format = self.format(&path)?;
        if play.ending.is_none() {
            return Err(Error::new("The play is not recorded to its end."));
        }
        let write = |lines: &mut dyn Iterator<Item = String>| {
            files::create(
                &path,
                lines.zip(0..).map(|(line, count)| limits.watch.report(count).map(|()| line)),
            )
        };
        match (self, format) {
            (Export::Trace | Export::Stage, _) => {
                let (mut from, mut to) = (PosId::new(0), play.last());
                if self == Export::Stage {
                    let partition = Partitioner::of(play, tiles, &mut limits.meter())?;
                    let stage = partition
                        .stage_at(at)
                        .ok_or_else(|| Error::new("The first position is in no stage."))?;
                    (from, to) = (
                        partition.stages[stage].interval.from,
                        partition.stages[stage].interval.to,
                    );
                }
                let table = trace::Table::new(play, trace::CELL);
                let rows = from.up_to(to.next()).map(|j| table.row(play, j));
                write(&mut latex::table(&table.legend(play), latex::TRACE, rows))
            }
            (Export::Partition, _) => write(&mut latex::partition(
                play,
                &Partitioner::of(play, tiles, &mut limits.meter())?.stages,
            )),
            (Export::Tiles, Format::Dot) => {
                write(&mut [dot::tree(play, Arcs::ALL, Charset::Unicode)].into_iter())
            }
            (Export::Tiles, Format::Latex) => {
                write(&mut [tikz::tree(play, Arcs::ALL).map_err(Error::new)?].into_iter())
            }
        }?;
        Ok(format!(
            "Wrote {} to {}.",
            if format == Format::Dot { "DOT" } else { "LaTeX" },
            path.display()
        ))
    }
}
