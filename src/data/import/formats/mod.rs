//! From bytes to sheets of text cells, for each format.

pub mod decode;
pub mod delimited;
pub mod lvm;
pub mod thermoml;
pub mod touchstone;
pub mod workbook;
