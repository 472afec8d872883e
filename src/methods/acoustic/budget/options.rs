//! The settings of `thermometry-budget`.

use crate::engine::options::{Group, Setting, Text};

pub const TERMS: Setting<Text> = Setting {
    name: "terms",
    label: "Your own terms",
    group: Group::Model,
    kind: Text { otherwise: "none" },
    help: "Standard uncertainties that hold at every temperature: gradient: 0.1 mK; conductivity: 0.2 ppm. A dataset gives those that vary.",
};
