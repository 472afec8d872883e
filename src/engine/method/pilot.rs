//! The fits that come before or after the main one, and the choices that a method makes from its data.
//!
//! To see what an error does, the engine builds a model again from slightly different numbers. It must then have the same
//! shape, so each choice is recorded the first time and repeated afterwards.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::sync::Arc;

use crate::engine::input::Input;
use crate::engine::parameter::{Parameter, objective_of, start_of};
use crate::error::Result;
use crate::fit::{Cancel, Minimum, Problem};

/// A method's choices, in the order in which it made them.
pub type Decisions = Vec<Arc<dyn Any + Send + Sync>>;

pub struct Pilot<'a> {
    pub cancel: &'a Cancel,
    /// Those to repeat.
    earlier: &'a [Arc<dyn Any + Send + Sync>],
    made: RefCell<Decisions>,
    is_deciding: Cell<bool>,
}

impl<'a> Pilot<'a> {
    pub fn new(cancel: &'a Cancel, earlier: &'a [Arc<dyn Any + Send + Sync>]) -> Self {
        Self { cancel, earlier, made: RefCell::default(), is_deciding: Cell::new(false) }
    }

    pub fn into_decisions(self) -> Decisions {
        self.made.into_inner()
    }

    /// A choice that must not follow small changes in the data, such as an order, a set of weights or a table's grid.
    pub fn decide<T: Any + Clone + Send + Sync>(&self, choose: impl FnOnce() -> Result<T>) -> Result<T> {
        // A choice within a choice is recorded with it.
        if self.is_deciding.replace(true) {
            return choose();
        }
        let earlier = self.earlier.get(self.made.borrow().len()).and_then(|earlier| earlier.downcast_ref::<T>());
        let choice = earlier.cloned().map_or_else(choose, Ok);
        self.is_deciding.set(false);
        let choice = choice?;
        self.made.borrow_mut().push(Arc::new(choice.clone()));
        Ok(choice)
    }

    /// Where a fit from the parameters' starts ends, if it has points to spare.
    pub fn fit(
        &self,
        problem: &dyn Problem,
        parameters: &[Parameter],
        max_iterations: usize,
    ) -> Result<Option<Minimum>> {
        let watched = self.cancel.watching(problem);
        let objective = objective_of(&watched, parameters);
        let has_points = problem.size() > objective.free().len();
        let minimum = has_points.then(|| objective.minimize(&start_of(parameters), max_iterations)).flatten();
        self.cancel.check()?;
        Ok(minimum)
    }

    /// The same, with the parameters started, fixed and freed as the user chose.
    pub fn fit_as_chosen(
        &self,
        problem: &dyn Problem,
        parameters: Vec<Parameter>,
        input: &Input,
    ) -> Result<Option<Minimum>> {
        self.fit(problem, &input.chosen(parameters, &mut Vec::new())?, 100)
    }
}
