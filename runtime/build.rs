//! Embeds `library/**/*.pl` in the runtime, with a sorted index of what each file exports, so that finding
//! the file that defines a predicate costs nothing at start-up.

use std::fmt::Write;
use std::path::{Path, PathBuf};

fn main() {
    let source = std::env::var("CARGO_MANIFEST_DIR").unwrap();
    // The build script of `andor` compiles this source again, for executables.
    println!("cargo::metadata=source={source}");
    // An absolute path makes Cargo run this again when the source moves and the target directory is kept.
    println!("cargo::rerun-if-changed={source}/library");
    let root = Path::new("library");
    let mut paths = Vec::new();
    collect(root, &mut paths);
    paths.sort();

    let mut code = String::from("pub static FILES: &[File] = &[\n");
    let mut exports = Vec::new();
    for (number, path) in paths.iter().enumerate() {
        let text =
            std::fs::read_to_string(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()));
        let Some((module, items)) = header(&text) else {
            panic!("{}: a library file must start with `:- module(Name, [Exports]).`", path.display())
        };
        let (operators, predicates): (Vec<_>, Vec<_>) =
            items.iter().partition(|item| item.starts_with("op("));
        for item in predicates {
            let Some((name, arity)) = indicator(item) else {
                panic!("{}: cannot read the export `{item}`", path.display())
            };
            exports.push((name, arity, number));
        }
        let name = path.strip_prefix(root).unwrap().with_extension("");
        let source = format!("include_str!(concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/\", {path:?}))");
        writeln!(
            code,
            "File {{ name: {name:?}, module: {module:?}, operators: &{operators:?}, text: {source} }},"
        )
        .unwrap();
    }
    code += "];\npub static EXPORTS: &[Export] = &[\n";
    exports.sort();
    for (at, (name, arity, file)) in exports.iter().enumerate() {
        if let Some((_, _, other)) = exports.get(at + 1).filter(|next| (&next.0, &next.1) == (name, arity)) {
            let (first, second) = (paths[*file].display(), paths[*other].display());
            println!("cargo::warning={name}/{arity} is exported by both {first} and {second}");
        }
        writeln!(code, "Export {{ name: {name:?}, arity: {arity}, file: {file} }},").unwrap();
    }
    code += "];\n";
    std::fs::write(PathBuf::from(std::env::var_os("OUT_DIR").unwrap()).join("library.rs"), code).unwrap();
}

fn collect(directory: &Path, paths: &mut Vec<PathBuf>) {
    for entry in std::fs::read_dir(directory).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            collect(&path, paths);
        } else if path.extension().is_some_and(|extension| extension == "pl") {
            paths.push(path);
        }
    }
}

/// The module's name and the text of each item of its export list.
fn header(text: &str) -> Option<(String, Vec<String>)> {
    let (name, rest) = text.split_once(":- module(")?.1.split_once(',')?;
    let mut characters = rest.split_once('[')?.1.chars();
    let (mut items, mut item) = (Vec::new(), String::new());
    let (mut depth, mut quoted) = (0, false);
    loop {
        let character = characters.next()?;
        match character {
            '\'' => quoted = !quoted,
            _ if quoted => {}
            '%' => {
                characters.find(|&next| next == '\n')?;
                continue;
            }
            ',' | ']' if depth == 0 => {
                items.extend(Some(item.trim().to_owned()).filter(|item| !item.is_empty()));
                item.clear();
                if character == ']' {
                    return Some((unquoted(name), items));
                }
                continue;
            }
            '(' | '[' => depth += 1,
            ')' | ']' => depth -= 1,
            _ => {}
        }
        item.push(character);
    }
}

/// Reads `Name/Arity` or `Name//Arity`.
fn indicator(item: &str) -> Option<(String, usize)> {
    let (name, arity) = item.rsplit_once('/')?;
    let arity: usize = arity.trim().parse().ok()?;
    Some(match name.strip_suffix('/') {
        Some(name) => (unquoted(name), arity + 2),
        None => (unquoted(name), arity),
    })
}

fn unquoted(name: &str) -> String {
    let name = name.trim();
    let name = name.strip_prefix('(').and_then(|name| name.strip_suffix(')')).unwrap_or(name);
    match name.strip_prefix('\'').and_then(|name| name.strip_suffix('\'')) {
        Some(name) => name.replace("\\\\", "\\"),
        None => name.to_owned(),
    }
}
