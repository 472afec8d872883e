//! What might be done next with an analysis, the most useful thing first.

use super::live::Scene;
use super::widgets::capitalised;
use crate::data::columns;
use crate::engine::options::Group;
use crate::engine::{Analysis, AnalysisId, Method};
use crate::error::counted;
use crate::methods::find_method;
use crate::project::Project;
use crate::report::Remedy;

pub enum Step {
    MaskSuspects(usize),
    /// With the warning that it meets.
    Remedy(Remedy, String),
    NameTheGas,
    CorrectForDeadSpace,
    Calibrate,
    /// To the usual method, if there is one.
    PassOn(Option<&'static Method>),
    /// To an analysis that takes this one's results, with its name.
    GoTo(AnalysisId, String),
    Report,
}

impl Step {
    pub fn label(&self) -> String {
        match self {
            Self::MaskSuspects(count) => format!("Mask {}", counted(*count, "suspect")),
            Self::Remedy(remedy, _) => remedy.label.to_owned(),
            Self::NameTheGas => "Name the gas…".to_owned(),
            Self::CorrectForDeadSpace => "Enter the dead space…".to_owned(),
            Self::Calibrate => "Add the instruments' errors…".to_owned(),
            Self::PassOn(Some(method)) => format!("Next: {}…", method.title),
            Self::PassOn(None) => "Pass the results on…".to_owned(),
            Self::GoTo(_, name) if name.chars().count() > 28 => "Go to the next step".to_owned(),
            Self::GoTo(_, name) => format!("Go to {name}"),
            Self::Report => "Export a report…".to_owned(),
        }
    }

    pub fn help(&self) -> String {
        match self {
            Self::MaskSuspects(_) => "Leaves out the ringed points. Undo brings them back.".to_owned(),
            Self::Remedy(_, warning) => capitalised(warning),
            Self::NameTheGas => "Its name brings its molar mass, and a reference to compare with.".to_owned(),
            Self::CorrectForDeadSpace => "Gas in the lines and the gauge, at another temperature, shifts B.".to_owned(),
            Self::Calibrate => {
                "The instruments are taken as exact until their calibrations have uncertainties.".to_owned()
            }
            Self::PassOn(Some(method)) => format!("It gives {}.", method.gives),
            Self::PassOn(None) => "Starts another analysis of these results, with all their errors.".to_owned(),
            Self::GoTo(_, name) => format!("{name} takes these results."),
            Self::Report => "Writes every analysis, with its figures and tables, as one HTML file.".to_owned(),
        }
    }

    /// The group of the form that it leads to.
    pub fn group(&self) -> Option<Group> {
        match self {
            Self::NameTheGas => Some(Group::Gas),
            Self::CorrectForDeadSpace => Some(Group::DeadSpace),
            Self::Calibrate => Some(Group::Calibration),
            _ => None,
        }
    }
}

pub fn next_steps(scene: &Scene, project: &Project, id: AnalysisId) -> Vec<Step> {
    let (fitted, report) = (scene.fitted(), &scene.solved.best.report);
    let (method, settings) = (fitted.method, &fitted.input.settings);
    let reads_data = !project.sources_of(id).is_empty() && !fitted.is_calculation();
    let of_dead_space = || method.own_settings().filter(|setting| setting.group() == Group::DeadSpace);
    let lacks_dead_space = of_dead_space().count() > 0 && !of_dead_space().any(|own| settings.is_set(own.name()));
    let lacks_calibration = reads_data && method.calibrations().count() > 0 && !fitted.has_uncertain_settings();
    let is_about_a_gas =
        method.needed_columns().any(|spec| spec == &columns::B || (spec.is_state() && spec != &columns::T));
    let remedy = report.warnings.iter().find_map(|warning| Some(Step::Remedy(warning.remedy?, warning.text.clone())));
    let usual = method.usually_feeds.and_then(|name| find_method(name).ok());
    let usual = usual.filter(|next| fitted.can_feed(next, &scene.solved.best));
    let mut users = project.users_of(id).filter(|(_, user)| usual.is_none_or(|next| next.name == user.method));
    let onward = users.next().map(|(user, analysis)| Step::GoTo(user, analysis.name.clone()));
    // A series has removed the model's error, which leaves the instruments' as the largest that is not counted.
    let is_series = fitted.model.prior_count() > 0;
    let steps = [
        (!report.suspects.is_empty()).then_some(Step::MaskSuspects(report.suspects.len())),
        remedy,
        lacks_dead_space.then_some(Step::CorrectForDeadSpace),
        (reads_data && is_about_a_gas && settings.fluid_name().is_none()).then_some(Step::NameTheGas),
        (lacks_calibration && is_series).then_some(Step::Calibrate),
        onward.or(usual.map(|next| Step::PassOn(Some(next)))),
        (lacks_calibration && !is_series).then_some(Step::Calibrate),
        Some(Step::Report),
        Some(Step::PassOn(None)),
    ];
    steps.into_iter().flatten().collect()
}

pub fn apply_remedy(Remedy { setting, value, .. }: Remedy, analysis: &mut Analysis) {
    set_and_refit(analysis, setting, value.to_owned());
}

pub fn set_and_refit(analysis: &mut Analysis, setting: &str, text: String) {
    analysis.settings.retain(|name, _| !name.eq_ignore_ascii_case(setting));
    analysis.settings.insert(setting.to_owned(), text);
    analysis.sliders.moved.clear();
}
