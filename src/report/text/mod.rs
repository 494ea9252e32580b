//! The toolkit: styled lines, tables, and terms and states in the paper's notation.

mod difference;
mod line;
mod look;
mod meaning;
mod outline;
mod paper;
mod play;
mod table;
mod terms;

pub use difference::{difference, removed};
pub(crate) use line::text;
pub use line::{Ink, Line, Part, count, series};
pub use look::{Charset, Look, SUPERSCRIPTS};
pub use outline::Outline;
pub use paper::{choices, interval, node, position};
pub use table::Columns;
pub use terms::{Printer, UNLIMITED, superscript};
