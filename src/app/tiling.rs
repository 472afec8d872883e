//! Which figure each pane shows, and where the panes' edges lie. It is remembered for each method, between runs too.

use std::collections::HashMap;

use eframe::egui::{Context, CursorIcon, Id, Rect, Sense, Ui, pos2};
use serde::{Deserialize, Serialize};

/// The least share of the room that a pane keeps.
const LEAST: f32 = 0.15;

#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Tiling {
    method: String,
    /// The figures that the user has put in panes.
    placed: HashMap<usize, String>,
    /// The edges that the user has moved, as shares of the room.
    edges: HashMap<Edge, f32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
enum Edge {
    BetweenRows,
    /// The left edge of pane `index` in a `row` of `count`.
    InRow {
        row: usize,
        count: usize,
        index: usize,
    },
}

type Tilings = HashMap<String, Tiling>;

impl Tiling {
    fn all<R>(ctx: &Context, use_them: impl FnOnce(&mut Tilings) -> R) -> R {
        ctx.data_mut(|data| use_them(data.get_persisted_mut_or_default(Id::unique("tilings"))))
    }

    pub fn recall(ctx: &Context, method: &str) -> Self {
        Self { method: method.to_owned(), ..Self::all(ctx, |all| all.get(method).cloned()).unwrap_or_default() }
    }

    pub fn remember(self, ctx: &Context) {
        Self::all(ctx, |all| all.insert(self.method.clone(), self));
    }

    pub fn forget_all(ctx: &Context) {
        Self::all(ctx, Tilings::clear);
    }

    /// For each of at most `panes` panes, its figure's place among `figures`. None is shown twice.
    pub fn shown(&self, figures: &[&str], panes: usize) -> Vec<usize> {
        let mut order: Vec<usize> = (0..figures.len()).collect();
        for pane in 0..figures.len().min(panes) {
            let wanted = order.iter().position(|index| self.placed.get(&pane).is_some_and(|id| id == figures[*index]));
            order.swap(pane, wanted.unwrap_or(pane));
        }
        order.truncate(panes);
        order
    }

    /// Puts a figure in `pane`. If another pane shows it, the two swap.
    pub fn put(&mut self, figures: &[&str], shown: &[usize], pane: usize, figure: usize) {
        self.placed.retain(|_, id| id != figures[figure]);
        let other = shown.iter().position(|index| *index == figure);
        self.placed.extend(other.map(|other| (other, figures[shown[pane]].to_owned())));
        self.placed.insert(pane, figures[figure].to_owned());
    }

    /// Up to two panes side by side, or three of six, and the rest in a row below them. The edges between them can be dragged.
    pub fn tiles_ui(&mut self, ui: &Ui, room: Rect, count: usize) -> Vec<Rect> {
        let split = match count {
            ..=2 => 1.0,
            _ => self.edge_ui(ui, Edge::BetweenRows, room, if count == 5 { 0.57 } else { 0.53 }, [LEAST, 1.0 - LEAST]),
        };
        let (upper, lower) = room.split_top_bottom_at_fraction(split);
        let (mut tiles, above) = (Vec::new(), if count == 6 { 3 } else { count.min(2) });
        for (row, (mut left, band, count)) in [(0.0, upper, above), (0.0, lower, count - above)].into_iter().enumerate()
        {
            for index in 1..=count {
                let (even, limits) =
                    (index as f32 / count as f32, [left + LEAST, 1.0 - LEAST * (count - index) as f32]);
                let right = if index == count {
                    1.0
                } else {
                    self.edge_ui(ui, Edge::InRow { row, count, index }, band, even, limits)
                };
                tiles.push(Rect::from_min_max(band.lerp_inside([left, 0.0]), band.lerp_inside([right, 1.0])));
                left = right;
            }
        }
        tiles
    }

    /// Where an edge across `room` lies. A double click takes it back to `usual`.
    fn edge_ui(&mut self, ui: &Ui, edge: Edge, room: Rect, usual: f32, [least, most]: [f32; 2]) -> f32 {
        let axis = usize::from(edge == Edge::BetweenRows);
        let share = self.edges.get(&edge).copied().unwrap_or(usual).max(least).min(most);
        let [mut from, mut to] = [pos2(room.left(), room.top()), room.max];
        from[axis] += share * room.size()[axis];
        to[axis] = from[axis];
        let handle = ui.interact(
            Rect::from_min_max(from, to).expand(3.0),
            ui.make_persistent_id(edge),
            Sense::CLICK | Sense::DRAG,
        );
        if handle.hovered() || handle.dragged() {
            ui.ctx().set_cursor_icon([CursorIcon::ResizeHorizontal, CursorIcon::ResizeVertical][axis]);
            ui.painter().line_segment([from, to], ui.visuals().widgets.hovered.bg_stroke);
        }
        if handle.double_clicked() {
            self.edges.remove(&edge);
        } else if let Some(pointer) = handle.interact_pointer_pos().filter(|_| handle.dragged()) {
            self.edges.insert(edge, (pointer[axis] - room.min[axis]) / room.size()[axis]);
        }
        share
    }
}
