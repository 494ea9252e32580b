use crate::{base::*, files::Origin, problem::*, report::Look};
pub struct Start {
    pub origin: Option<Origin>,
    pub document: Document,
    pub candidate: Option<Candidate>,
    pub equation: Option<EquationId>,
    pub choices: Vec<usize>,
    pub at: usize,
}
pub fn run(_: Start, _: Look, _: bool, _: &Limits) -> std::io::Result<()> {
    Ok(())
}
