//! The one error type, and the wording that messages share.

use std::cell::Cell;
use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Once;

pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why something could not be done. The variant decides the exit status, and what the window advises.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Error {
    /// A file or a value cannot be used.
    Input(Message),
    /// The command names something that does not exist.
    Usage(Message),
    /// A fit that the result needs did not converge.
    NotConverged(Message),
    /// A fault in Isotherm itself.
    Internal(Message),
    /// The result is no longer wanted.
    Cancelled,
}

/// Where the trouble is, from the outside in, and its cause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Message {
    places: Vec<String>,
    cause: String,
}

impl Message {
    fn new(cause: impl fmt::Display) -> Self {
        Self { places: Vec::new(), cause: cause.to_string() }
    }
}

impl Error {
    pub fn input(cause: impl fmt::Display) -> Self {
        Self::Input(Message::new(cause))
    }

    pub fn usage(cause: impl fmt::Display) -> Self {
        Self::Usage(Message::new(cause))
    }

    pub fn not_converged(cause: impl fmt::Display) -> Self {
        Self::NotConverged(Message::new(cause))
    }

    /// Names a place that encloses those already named.
    pub fn at(mut self, place: impl fmt::Display) -> Self {
        if let Self::Input(message) | Self::Usage(message) | Self::NotConverged(message) | Self::Internal(message) =
            &mut self
        {
            message.places.insert(0, place.to_string());
        }
        self
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Self::Input(message) | Self::Usage(message) | Self::NotConverged(message) | Self::Internal(message)) =
            self
        else {
            return f.write_str("it was cancelled");
        };
        for place in &message.places {
            write!(f, "{place}: ")?;
        }
        f.write_str(&message.cause)
    }
}

impl std::error::Error for Error {}

/// Runs `work`, and turns a panic in it into [`Error::Internal`].
pub fn catching_panics<T>(work: impl FnOnce() -> T) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|panic| {
        let cause = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        Error::Internal(Message::new(format!(
            "this is a fault in Isotherm, and not in your data, which are intact ({})",
            cause.unwrap_or("no reason given")
        )))
    })
}

/// Runs a library's parser that is known to panic on damaged input. The panic is not printed.
pub fn quietly_catching<T>(parse: impl FnOnce() -> T) -> Option<T> {
    thread_local!(static IS_QUIET: Cell<bool> = const { Cell::new(false) });
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let usual = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            if !IS_QUIET.get() {
                usual(panic);
            }
        }));
    });
    IS_QUIET.set(true);
    let outcome = catch_unwind(AssertUnwindSafe(parse));
    IS_QUIET.set(false);
    outcome.ok()
}

/// Returns early with an input error.
macro_rules! bail {
    ($($message:tt)*) => { return Err($crate::error::Error::input(format!($($message)*))) };
}
pub(crate) use bail;

/// Text with no character that could end a line or drive a terminal, or that XML forbids.
pub fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), " ")
}

/// A user's text in quotes, cut short enough for a message.
pub fn quoted(text: &str) -> String {
    const LONGEST: usize = 60;
    let shown: String = text.chars().take(LONGEST).map(|c| if c.is_control() { ' ' } else { c }).collect();
    let ellipsis = if text.chars().nth(LONGEST).is_some() { "…" } else { "" };
    format!("\"{shown}{ellipsis}\"")
}

/// Says that `name` is no known `what`, and offers the nearest name, or else all of them.
pub fn unknown_name<S: AsRef<str>>(what: &str, name: &str, known: impl IntoIterator<Item = S>) -> String {
    let known: Vec<S> = known.into_iter().collect();
    let known: Vec<&str> = known.iter().map(AsRef::as_ref).collect();
    let wanted: String = name.to_lowercase().chars().take(80).collect();
    let likeness = |other: &str| strsim::normalized_damerau_levenshtein(&wanted, &other.to_lowercase());
    let nearest = known.iter().rev().max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
    let advice = match nearest {
        Some(nearest) if likeness(nearest) >= 0.5 => format!("; did you mean {}?", quoted(nearest)),
        Some(_) => format!("; the choices are {}", known.join(", ")),
        None => String::new(),
    };
    format!("there is no {what} {}{advice}", quoted(name))
}

/// "1 point" or "3 points".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// All of `items`, where any of them may be the one that the reader is looking for.
pub fn listed_in_full(items: impl IntoIterator<Item = impl fmt::Display>) -> String {
    Vec::from_iter(items.into_iter().map(|item| item.to_string())).join(", ")
}

/// The first few of `items`, and how many more there are.
pub fn listed(items: impl IntoIterator<Item = impl fmt::Display>) -> String {
    let mut items = items.into_iter();
    let shown: Vec<String> = items.by_ref().take(6).map(|item| item.to_string()).collect();
    match items.count() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}
