//! How a model says which cells each of its residuals rests on.

use crate::engine::input::Dependence;

/// A quantity that is found from some cells, and that several residuals rest on.
pub(super) struct Shared {
    pub(super) cells: Vec<Dependence>,
    /// Each residual's index, and its slope in the quantity.
    pub(super) users: Vec<(usize, f64)>,
}

/// The sizes are in the residuals' units, so a residual that has its stated uncertainty alone has an error of 1.
#[derive(Default)]
pub struct ReadingErrors {
    pub(super) cells: Vec<(usize, Dependence)>,
    pub(super) shared: Vec<Shared>,
    /// For each error, the residuals that it moves and by how much.
    pub(super) unexplained: Vec<Vec<(usize, f64)>>,
}

impl ReadingErrors {
    /// For residuals that each rest on one cell.
    pub fn one_each(cells: impl IntoIterator<Item = Dependence>) -> Self {
        Self { cells: cells.into_iter().enumerate().collect(), ..Self::default() }
    }

    pub fn add(&mut self, residual: usize, cell: Dependence) {
        self.cells.push((residual, cell));
    }

    /// For a residual that is weighted by its effective variance. Only the signs and the ratios of the slopes matter.
    pub fn add_effective<const N: usize>(&mut self, residual: usize, cells: [Dependence; N]) {
        let finite = |cell: Dependence| if cell.slope.is_finite() { cell.slope } else { 0.0 };
        let sigma = cells.iter().map(|cell| finite(*cell) * cell.sigma).fold(0.0, f64::hypot);
        for mut cell in cells {
            cell.slope = finite(cell) / sigma;
            self.add(residual, cell);
        }
    }

    /// For a quantity that `cells` give, such as a reference reading. `users` are residuals, with their slopes in it.
    pub fn add_shared(&mut self, cells: Vec<Dependence>, users: Vec<(usize, f64)>) {
        self.shared.push(Shared { cells, users });
    }

    /// For one error that is no cell's, with each residual that it moves and by how much.
    pub fn add_unexplained(&mut self, shifts: Vec<(usize, f64)>) {
        self.unexplained.push(shifts);
    }

    /// Adds those of a model whose residuals follow the first `offset`.
    pub fn append(&mut self, other: Self, offset: usize) {
        let moved = |(residual, size): (usize, f64)| (residual + offset, size);
        self.cells.extend(other.cells.into_iter().map(|(residual, cell)| (residual + offset, cell)));
        self.unexplained.extend(other.unexplained.into_iter().map(|shifts| shifts.into_iter().map(moved).collect()));
        for Shared { cells, users } in other.shared {
            self.add_shared(cells, users.into_iter().map(moved).collect());
        }
    }

    /// Every cell that a residual rests on.
    pub fn cells(&self) -> impl Iterator<Item = &Dependence> {
        self.cells.iter().map(|(_, cell)| cell).chain(self.shared.iter().flat_map(|shared| &shared.cells))
    }

    /// Without the stated errors that Monte Carlo puts into the cells themselves.
    pub fn without_redrawn(mut self) -> Self {
        let shared = self.shared.iter_mut().flat_map(|shared| &mut shared.cells);
        for cell in self.cells.iter_mut().map(|(_, cell)| cell).chain(shared).filter(|cell| cell.may_be_redrawn) {
            cell.sigma = 0.0;
        }
        self
    }
}
