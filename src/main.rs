mod tools;

fn main() {
    std::process::exit(tools::main());
}
