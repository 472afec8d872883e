//! The results of the analysis on show, kept in step with the project by workers.

use std::sync::Arc;

use eframe::egui::Context;

use super::timing::timed;
use super::worker::Worker;
use crate::engine::{self, AnalysisId, ChiSquaredSurface, Fitted, Sliders, SurfaceChoice, View};
use crate::error::{Error, Result};
use crate::fit::{Cancel, Progress};
use crate::project::Project;
use crate::report::{Figure, Report, Span, Warning};

/// Compares by address, for keys that hold large results.
pub struct Same<T>(pub Arc<T>);

impl<T> PartialEq for Same<T> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

/// The best fit.
pub struct Solved {
    pub fitted: Fitted,
    pub best: Arc<View>,
    /// How far each slider reaches at first.
    pub half_widths: Vec<f64>,
    /// The method, the gas and the temperatures.
    pub subject: String,
    /// Requested once another fit is wanted. It stops a refit at the sliders.
    outdated: Cancel,
}

/// What showing the whole of a figure needs, and takes too long to find on the window's thread.
#[derive(Clone)]
pub struct Overview {
    pub extent: [Span; 2],
    /// `None` unless the figure is crowded.
    pub thinned: Option<Arc<Figure>>,
}

impl Overview {
    fn of(figure: &Figure) -> Self {
        let extent = figure.extent();
        Self { extent, thinned: figure.thinned(extent).map(Arc::new) }
    }
}

/// Everything that is drawn for one position of the sliders.
#[derive(Clone)]
pub struct Scene {
    pub solved: Arc<Solved>,
    pub sliders: Sliders,
    /// At the sliders, or else the last place where the model was defined.
    pub view: Arc<View>,
    /// One for each of its figures.
    pub overviews: Vec<Overview>,
    /// Why there is no view at the sliders.
    pub domain_error: Option<Error>,
    pub surface: Option<ChiSquaredSurface>,
    /// What the surface was made for.
    surface_choice: SurfaceChoice,
    /// What the best fit's studies found, once they are done.
    pub study: Arc<Report>,
}

pub struct Live {
    /// It keeps each analysis's solution, so that a change refits only what follows from it.
    pub context: engine::Context,
    fitter: Worker<Project, Result<Arc<Solved>>>,
    viewer: Worker<(Same<Solved>, Sliders, SurfaceChoice), Scene>,
    studier: Worker<Same<Solved>, Report>,
    progress: Progress,
    study: Arc<Report>,
    solved: Option<Arc<Solved>>,
    /// While newer work runs, and after it has failed, the last scene stays on show.
    pub scene: Option<Scene>,
    pub error: Option<Error>,
}

impl Live {
    pub fn new(ctx: &Context) -> Self {
        Self {
            context: engine::Context::default(),
            fitter: Worker::new(ctx),
            viewer: Worker::new(ctx),
            studier: Worker::new(ctx),
            progress: Progress::default(),
            study: Arc::default(),
            solved: None,
            scene: None,
            error: None,
        }
    }

    pub fn solved(&self) -> Option<&Arc<Solved>> {
        self.solved.as_ref()
    }

    pub fn is_fitting(&self) -> bool {
        self.fitter.is_busy()
    }

    /// Whether the scene is of an earlier fit than the project calls for.
    pub fn is_outdated(&self) -> bool {
        let shown = self.scene.as_ref().zip(self.solved.as_ref());
        self.is_fitting() || shown.is_none_or(|(scene, solved)| !Arc::ptr_eq(&scene.solved, solved))
    }

    #[cfg(test)]
    pub fn is_busy(&self) -> bool {
        self.fitter.is_busy() || self.viewer.is_busy() || self.studier.is_busy()
    }

    /// The refits done, and those to do in all, while a study runs.
    pub fn study_progress(&self) -> Option<[usize; 2]> {
        let steps = self.solved.as_ref().filter(|_| self.studier.is_busy())?.fitted.study_steps();
        Some([self.progress.done().min(steps), steps])
    }

    pub fn forget(&mut self) {
        self.fitter.forget();
        self.viewer.forget();
        self.studier.forget();
        (self.solved, self.scene, self.error) = (None, None, None);
    }

    /// Asks for whatever the project now calls for, and takes in what has been finished.
    /// Call [`Self::forget`] before turning to another analysis.
    pub fn follow(&mut self, project: &Project, id: AnalysisId) {
        let Some(analysis) = project.analyses.get(&id) else { return };
        let needed = project.needed_for(id);
        if !self.fitter.is_for(&needed) {
            let (project, context) = (project.clone(), self.context.clone());
            self.fitter.request(needed, move |_, job| {
                job.deliver(solve(&project, id, &context.for_job(job.cancel, &Progress::default())))
            });
        }
        for result in self.fitter.results().into_iter().filter(|result| result.is_current) {
            match result.outcome.flatten() {
                Ok(solved) => (self.solved, self.error) = (Some(solved), None),
                Err(error) => (self.solved, self.error) = (None, Some(error)),
            }
        }

        self.follow_study();
        let Some(solved) = self.solved.clone() else { return self.viewer.forget() };
        let last = self.scene.as_ref().filter(|scene| Arc::ptr_eq(&scene.solved, &solved)).cloned();
        let key = (Same(solved.clone()), analysis.sliders.clone(), analysis.surface.clone());
        self.viewer.request(key, move |(Same(solved), sliders, choice), job| {
            job.deliver(timed("view", || scene(solved, sliders, choice, last.as_ref())))
        });
        // During a drag the latest request is never finished yet, so an older view of this fit is welcome.
        for result in self.viewer.results().into_iter().filter(|result| Arc::ptr_eq(&result.key.0.0, &solved)) {
            match result.outcome {
                Ok(scene) => {
                    self.error = None;
                    // Freeing a large view would take a good part of a frame.
                    if let Some(old) = self
                        .scene
                        .replace(scene)
                        .filter(|old| old.view.report.tables.iter().any(|table| table.rows() > 10_000))
                    {
                        std::thread::spawn(move || drop(old));
                    }
                }
                Err(error) => (self.scene, self.error) = (None, Some(error)),
            }
        }
        self.scene.iter_mut().for_each(|scene| scene.study = self.study.clone());
    }

    fn follow_study(&mut self) {
        let wanted =
            self.solved.clone().filter(|solved| !self.is_fitting() && solved.fitted.study_steps() > 0).map(Same);
        if wanted.as_ref().is_none_or(|wanted| !self.studier.is_for(wanted)) {
            self.studier.forget();
            (self.study, self.progress) = Default::default();
        }
        let Some(wanted) = wanted else { return };
        let (progress, context) = (self.progress.clone(), self.context.clone());
        self.studier.request(wanted, move |Same(solved), job| {
            let study = || solved.fitted.study(&context.for_job(job.cancel, &progress));
            // In the common pool it would hold up the surfaces until it was done.
            let report = rayon::ThreadPoolBuilder::new().build().map_or_else(|_| study(), |pool| pool.install(study));
            if let Some(report) = report {
                job.deliver(report);
            }
        });
        for result in self.studier.results().into_iter().filter(|result| result.is_current) {
            let failure =
                |error: Error| Report { warnings: vec![Warning::new(error.to_string())], ..Report::default() };
            self.study = Arc::new(result.outcome.unwrap_or_else(failure));
        }
    }
}

fn solve(project: &Project, id: AnalysisId, context: &engine::Context) -> Result<Arc<Solved>> {
    let fitted = project.graph().fit(id, context)?;
    let half_widths = (0..fitted.shown_parameters().len()).map(|index| fitted.slider_half_width(index)).collect();
    let (best, subject) = (Arc::new(fitted.best_view()), fitted.subject().join("  ·  "));
    Ok(Arc::new(Solved { best, half_widths, subject, fitted, outdated: context.cancel.clone() }))
}

/// `last` is the scene before, if it was of the same fit.
fn scene(solved: &Arc<Solved>, sliders: &Sliders, choice: &SurfaceChoice, last: Option<&Scene>) -> Scene {
    let fitted = &solved.fitted;
    let view = if fitted.moved(sliders).is_empty() {
        Ok(solved.best.clone())
    } else {
        fitted.view_at(sliders, &solved.outdated).map(Arc::new)
    };
    let domain_error = view.as_ref().err().filter(|error| **error != Error::Cancelled).cloned();
    let view = view.unwrap_or_else(|_| last.map_or(&solved.best, |last| &last.view).clone());
    let framed_alike = last.filter(|last| last.surface_choice == *choice);
    Scene {
        solved: solved.clone(),
        sliders: sliders.clone(),
        overviews: view.report.figures.iter().map(Overview::of).collect(),
        domain_error,
        view,
        surface: framed_alike
            .map_or_else(|| ChiSquaredSurface::for_window(fitted, choice), |last| last.surface.clone()),
        surface_choice: choice.clone(),
        study: Arc::default(),
    }
}

impl Scene {
    pub fn fitted(&self) -> &Fitted {
        &self.solved.fitted
    }

    /// What to draw of `figure` while all of it is in view.
    pub fn overview_of<'a>(&'a self, figure: &'a Figure) -> &'a Figure {
        let mut thinned = self.overviews.iter().filter_map(|overview| overview.thinned.as_deref());
        thinned.find(|own| own.id == figure.id).unwrap_or(figure)
    }

    /// Those at the sliders, of the best fit and of its studies.
    pub fn warnings(&self) -> Vec<Warning> {
        let best = &self.solved.best.report.warnings;
        let at_sliders = self.view.report.warnings.iter().filter(|warning| !best.contains(warning));
        let at_sliders =
            at_sliders.map(|warning| Warning { text: format!("At the sliders: {}", warning.text), ..warning.clone() });
        at_sliders.chain(best.iter().chain(&self.study.warnings).cloned()).collect()
    }

    pub fn is_at_best(&self) -> bool {
        Arc::ptr_eq(&self.view, &self.solved.best)
    }

    /// The values to show now. A moved slider comes straight from the project, so it never lags.
    pub fn shown_values(&self, sliders: &Sliders) -> Vec<f64> {
        let moved = self.fitted().moved(sliders);
        let mut values = if moved.is_empty() { self.solved.best.values.clone() } else { self.view.values.clone() };
        moved.into_iter().for_each(|(index, value)| values[index] = value);
        values
    }
}
