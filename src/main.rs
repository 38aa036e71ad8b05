/// A run makes and drops millions of small terms, which this allocator does fastest.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    petitpas::main()
}
