//! The program as users run it. One test binary, because linking is the slow part.

mod acoustic;
mod awkward_files;
mod burnett;
mod chains;
mod critical;
mod critical_laboratory;
mod critical_properties;
mod export;
mod first_answer;
mod fluids;
mod interface;
mod laboratory;
mod layers;
mod model_error;
mod monte_carlo;
mod outside;
mod pitfalls;
mod reference;
mod released;
mod saving;
mod steps;
mod support;
mod suspects;
mod sweeps;
mod uncertainties;
mod virial;
