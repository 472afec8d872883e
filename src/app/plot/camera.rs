//! The part of a figure that is in view.

use crate::report::{Figure, Span};

/// Frames a figure's content, keeps still while a slider moves it, and yields to the user's zoom.
#[derive(Default)]
pub struct Camera {
    framing: Option<[Span; 2]>,
    labels: [String; 2],
    pub zoomed: Option<[Span; 2]>,
}

impl Camera {
    /// Looks at a new version of the figure, whose extent is `content`. Unless `is_settled`, an axis changes only when the content
    /// leaves it or shrinks to a sliver, and then with room to spare.
    pub fn take_in(&mut self, figure: &Figure, content: [Span; 2], is_settled: bool) {
        let labels = [figure.x.label(), figure.y.label()];
        if labels != self.labels {
            *self = Self { labels, ..Self::default() };
        }

        let frame = |axis: usize| match self.framing.map(|framing| framing[axis]).filter(|_| !is_settled) {
            None => content[axis].padded(0.06),
            Some(old) => {
                let fits = old.contains(content[axis].low) && old.contains(content[axis].high);
                if fits && content[axis].width() > 0.15 * old.width() { old } else { content[axis].padded(0.35) }
            }
        };
        self.framing = Some([frame(0), frame(1)]);
    }

    /// Frames exactly `window`, and drops the user's zoom if that is a change.
    pub fn frame(&mut self, window: [Span; 2]) {
        if self.framing.replace(window) != Some(window) {
            self.zoomed = None;
        }
    }

    pub fn window(&self) -> [Span; 2] {
        self.zoomed.or(self.framing).unwrap_or([Span::around(0.0, 1.0); 2])
    }
}
