//! How well data suit a method, judged from their numbers and with no fit.

/// From the worst to the best. A text is a clause about the file, such as "it holds speeds of sound".
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fitness {
    LacksColumns,
    /// The columns do not hold what they should.
    Unsuited(&'static str),
    Possible,
    /// The data are plainly what the method is for.
    Plain(&'static str),
}

impl Fitness {
    pub fn is_possible(self) -> bool {
        self >= Self::Possible
    }

    pub fn is_plain(self) -> bool {
        matches!(self, Self::Plain(_))
    }
}
