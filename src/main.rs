fn main() -> std::process::ExitCode {
    cutset::main()
}
