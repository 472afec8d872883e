//! Which parameters have their sliders on show, and which are folded away.

use indexmap::IndexMap;

use crate::app::live::Scene;
use crate::engine::Parameter;
use crate::fit::Role;

/// So many are on show, or all if that leaves only one.
const ON_SHOW: usize = 4;

pub struct Fold {
    pub title: String,
    pub indices: Vec<usize>,
}

pub struct Arrangement {
    pub first: Vec<usize>,
    pub folds: Vec<Fold>,
}

/// `P0_Z0` for `P0_Z0[2]`.
fn kind(parameter: &Parameter) -> &str {
    parameter.name.split('[').next().unwrap_or_default()
}

impl Arrangement {
    /// The surface's axes come first, then the answers, and then the first of each kind that is fitted.
    pub fn of(scene: &Scene) -> Self {
        let (method, parameters) = (scene.fitted().method, scene.fitted().shown_parameters());
        let axes = scene.surface.as_ref().map(|surface| surface.parameters);
        let is_axis = |index: usize| axes.is_some_and(|axes| axes.contains(&index));
        let mut kinds: IndexMap<&str, Vec<usize>> = IndexMap::new();
        for (index, parameter) in parameters.iter().enumerate() {
            kinds.entry(kind(parameter)).or_default().push(index);
        }
        let leaders = kinds.values().filter(|own| !own.iter().any(|index| is_axis(*index))).map(|own| own[0]);
        let mut first: Vec<usize> = axes.into_iter().flatten().chain(leaders).collect();
        let is_answer = |index: usize| method.answers.iter().any(|answer| answer.name() == parameters[index].name);
        // Fixing a parameter must not fold it away, so it is the method's own default that counts.
        let is_given = |index: usize| {
            method.parameters.iter().any(|own| own.name == kind(&parameters[index]) && own.variable.role == Role::Fixed)
        };
        first.sort_by_key(|index| (!is_axis(*index), !is_answer(*index), is_given(*index)));
        first.truncate(ON_SHOW);
        if parameters.len() <= ON_SHOW + 1 {
            first = (0..parameters.len()).collect();
        }
        first.sort_unstable();

        let (mut folds, mut singles) = (Vec::new(), Vec::new());
        for (kind, own) in &kinds {
            let indices: Vec<usize> = own.iter().copied().filter(|index| !first.contains(index)).collect();
            let declared = method.parameters.iter().find(|declared| declared.name == *kind);
            let symbol = declared.map_or(*kind, |declared| declared.symbol);
            match indices.len() {
                ..=1 => singles.extend(indices),
                count if count < own.len() => folds.push(Fold { title: format!("{count} more of {symbol}"), indices }),
                count => folds.push(Fold { title: format!("{count} of {symbol}"), indices }),
            }
        }
        if !singles.is_empty() {
            folds.push(Fold { title: "Other parameters".to_owned(), indices: singles });
        }
        Self { first, folds }
    }
}
