//! A project's report, put together from its analyses and their data.

use super::Project;
use crate::engine::{AnalysisId, Context, Fitted, Source};
use crate::error::Result;
use crate::export::{Findings, Html};
use crate::fit::Progress;
use crate::report::Report;

/// One analysis, fitted, with the report of its best fit and its studies.
pub struct Finished {
    pub id: AnalysisId,
    pub fitted: Fitted,
    pub report: Report,
}

impl Project {
    /// `study` runs the fit's studies.
    pub fn finish(&self, id: AnalysisId, context: &Context, study: impl FnOnce(&Fitted) -> Report) -> Result<Finished> {
        let fitted = self.graph().fit(id, context)?;
        let mut report = fitted.best_view().report;
        report.append(study(&fitted));
        Ok(Finished { id, fitted, report })
    }

    /// A page on the analyses `chosen` and all that they rest on, of which those in `finished` are not fitted again.
    /// Its progress counts the chosen ones. If it is cancelled, the page is incomplete.
    pub fn html_report(
        &self,
        title: &str,
        chosen: &[AnalysisId],
        finished: &[Finished],
        context: &Context,
    ) -> Result<String> {
        let Context { progress, cancel, .. } = context;
        let mut page = Html::new(title, &self.description, &self.apparatus, &self.to_text()?);
        let name_of = |source: Source| match source {
            Source::Dataset(id) => self.datasets.get(&id).map(|dataset| dataset.name.clone()).unwrap_or_default(),
            Source::Analysis(id) => {
                self.analyses.get(&id).map(|own| format!("the results of {}", own.name)).unwrap_or_default()
            }
        };
        let needed: Vec<AnalysisId> = chosen.iter().flat_map(|id| self.graph().lineage(*id)).collect();
        let analyses = || self.analyses.iter().filter(|(id, _)| needed.contains(id));
        for (id, analysis) in analyses().take_while(|_| !cancel.is_requested()) {
            let mut fresh = None;
            let study =
                |fitted: &Fitted| fitted.study(&context.for_job(cancel, &Progress::default())).unwrap_or_default();
            let known = finished.iter().find(|one| one.id == *id);
            match known.map_or_else(|| self.finish(*id, context, study).map(|one| &*fresh.insert(one)), Ok) {
                Ok(Finished { fitted, report, .. }) => {
                    let figures = fitted
                        .figures_for_print(analysis, report, |_| true, cancel)
                        .map_err(|error| error.at(&analysis.name))?;
                    page.add_analysis(analysis, name_of, Ok(Findings { fitted, report, figures }));
                }
                Err(error) => page.add_analysis(analysis, name_of, Err(error)),
            }
            progress.advance(usize::from(chosen.contains(id)));
        }
        let is_used =
            |source| analyses().any(|(_, analysis)| analysis.inputs.iter().any(|input| input.source == source));
        self.datasets
            .iter()
            .filter(|(id, _)| is_used(Source::Dataset(**id)))
            .for_each(|(_, dataset)| page.add_dataset(dataset));
        Ok(page.finish())
    }
}
