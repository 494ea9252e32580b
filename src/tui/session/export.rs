//! Writing the current play for a paper.

use std::path::{Path, PathBuf};

use crate::base::Limits;
use crate::files;
use crate::game::Play;
use crate::report::{Charset, dot, latex, trace};
use crate::syntax::Error;
use crate::tiles::{Partition, Tiles};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Export {
    Trace,
    Partition,
    Tiles,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Format {
    Latex,
    Dot,
}

impl Export {
    pub const ALL: [Export; 3] = [Export::Trace, Export::Partition, Export::Tiles];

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
        (play, tiles): (&Play, &Tiles),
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
            (Export::Trace, _) => {
                let table = trace::Table::new(play, trace::CELL);
                let rows = play.record.ids().map(|j| table.row(play, j));
                write(&mut latex::table(&table.legend(play), trace::TITLES.len(), rows))
            }
            (Export::Partition, _) => {
                write(&mut latex::partition(play, &Partition::of(play, tiles, limits)?.stages))
            }
            (Export::Tiles, Format::Dot) => {
                write(&mut [dot::tree(play, Charset::Unicode)].into_iter())
            }
            (Export::Tiles, Format::Latex) => {
                write(&mut [latex::tree(play).map_err(Error::new)?].into_iter())
            }
        }?;
        Ok(format!(
            "Wrote {} to {}.",
            if format == Format::Dot { "DOT" } else { "LaTeX" },
            path.display()
        ))
    }
}
