//! The `refuter` program.

fn main() -> std::process::ExitCode {
    refuter::run()
}
