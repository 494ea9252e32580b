//! The files of `samples/`, built into the binary.

#[derive(Debug, PartialEq, Eq)]
pub struct Sample {
    pub name: &'static str,
    pub text: &'static str,
}

macro_rules! samples {
    ($($name:literal),*) => {
        &[$(Sample { name: $name, text: include_str!(concat!("../samples/", $name, ".hom")) }),*]
    };
}

pub const SAMPLES: &[Sample] = samples![
    "fourth-order",
    "third-order",
    "fifth-order",
    "disequation",
    "branching",
    "addition",
    "predecessor",
    "induction",
    "isabelle",
    "rocq",
    "factors",
    "swap",
    "unfolding"
];

impl Sample {
    pub fn named(name: &str) -> Option<&'static Sample> {
        SAMPLES.iter().find(|sample| sample.name == name.trim_end_matches(".hom"))
    }

    /// The first clause of its opening comment.
    pub fn title(&self) -> &'static str {
        self.text
            .trim_start_matches(['#', '(', '*', ' '])
            .split(['.', ':', '\n'])
            .next()
            .unwrap_or_default()
    }
}
