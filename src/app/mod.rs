pub fn open_window(_: Vec<std::path::PathBuf>) -> crate::error::Result<()> {
    Ok(())
}
