fn main() -> std::process::ExitCode {
    isotherm::run(std::env::args_os())
}
