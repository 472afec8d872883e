//! The largest inputs accepted. Past them a file is refused before it can exhaust memory.

pub const ROWS: usize = 1_000_000;
pub const COLUMNS: usize = 1_000;
pub const CELLS: usize = 20_000_000;
/// The size of a file, and of a workbook's contents after decompression.
pub const BYTES: u64 = 256 << 20;
/// The depth of nesting in XML and in projects.
pub const NESTING: usize = 64;
/// The sheets of a workbook, and the data sets or compounds of a ThermoML file.
pub const PARTS: usize = 10_000;
