//! Compiles the runtime into the one object file that `andor` carries inside it and links into executables.
//!
//! Cargo cannot hand a package a dependency as a static library, so this writes a small package around the
//! runtime's source and builds it with a nested Cargo. All that can be done before there is a program is
//! done here, once: the archive is linked into one object, without unused code or debug information.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

/// When one of these is set the runtime is left out, and `andor build` says so. Clippy sets the second.
const SKIPPED_BY: [&str; 3] = ["ANDOR_SKIP_RUNTIME", "CLIPPY_ARGS", "DOCS_RS"];

/// The entry point. It refers to what the compiler's object file exports.
const MAIN: &str = r#"
use andor_runtime::engine::NativeTables;
use std::ffi::{c_char, c_int};

#[allow(improper_ctypes)]
unsafe extern "C" {
    static andor_image: [u8; 0];
    static andor_image_length: u64;
    static andor_tables: NativeTables;
}

#[unsafe(no_mangle)]
unsafe extern "C" fn main(argc: c_int, argv: *const *const c_char) -> c_int {
    // SAFETY: the C library passes the arguments, and the compiler wrote the image and the tables together.
    unsafe {
        let image = std::slice::from_raw_parts((&raw const andor_image).cast(), andor_image_length as usize);
        andor_runtime::start::executable(argc, argv, image, &andor_tables)
    }
}
"#;

const PROFILES: &str = r#"
[profile.release]
panic = "abort"
lto = "fat"
codegen-units = 1

[profile.dev]
panic = "abort"
opt-level = 1
debug = false

[profile.dev.package."*"]
debug-assertions = false

[profile.dev.package.andor-runtime]
debug-assertions = true

[profile.dev.build-override]
opt-level = 0
"#;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    for name in SKIPPED_BY {
        println!("cargo::rerun-if-env-changed={name}");
    }
    let out = PathBuf::from(variable("OUT_DIR"));
    let object = out.join("runtime.o");
    if SKIPPED_BY.iter().any(|name| env::var(name).is_ok_and(|value| !value.is_empty() && value != "0")) {
        return write_if_changed(&object, "");
    }
    let source = PathBuf::from(variable("DEP_ANDOR_RUNTIME_SOURCE"));
    for part in ["Cargo.toml", "build.rs", "src", "library"] {
        println!("cargo::rerun-if-changed={}", source.join(part).display());
    }
    let archive = build_archive(&source, &out.join("executable"));
    let linker = env::var("RUSTC_LINKER").unwrap_or_else(|_| "cc".into());
    let mut merge = Command::new(linker);
    merge.args(["-r", "-nostdlib", "-Wl,--gc-sections,--strip-debug,--undefined=main", "-o"]);
    if let Err(error) = run(merge.arg(&object).arg(archive)) {
        panic!("cannot link the runtime: {error}");
    }
}

/// Builds the runtime and its `main` as a static library, in a package written to `package`.
fn build_archive(source: &Path, package: &Path) -> PathBuf {
    let source = source.to_str().expect("Cargo's paths are text").replace('\\', "\\\\").replace('"', "\\\"");
    let manifest = format!(
        "[workspace]\n[package]\nname = \"andor-executable\"\nedition = \"2024\"\n\
         [lib]\npath = \"lib.rs\"\ncrate-type = [\"staticlib\"]\n\
         [dependencies]\nandor-runtime = {{ path = \"{source}\" }}\n{PROFILES}"
    );
    fs::create_dir_all(package).expect("OUT_DIR is writable");
    write_if_changed(&package.join("Cargo.toml"), &manifest);
    write_if_changed(&package.join("lib.rs"), MAIN);

    let (target, release) = (variable("TARGET"), variable("PROFILE") == "release");
    let cargo = |arguments: &[&str]| {
        let mut command = Command::new(variable("CARGO"));
        command.args(arguments).arg("--manifest-path").arg(package.join("Cargo.toml"));
        command.args(["--target", &target]).env("CARGO_TARGET_DIR", package.join("target"));
        command.env("CARGO_BUILD_BUILD_DIR", package.join("target"));
        // Flags such as `target-cpu=native` are for this machine, and executables must run on any.
        command.env("CARGO_ENCODED_RUSTFLAGS", "").env_remove("RUSTC_WORKSPACE_WRAPPER");
        run(&mut command)
    };

    // The locked versions are preferred, but `cargo install` ignores the lock and may have downloaded others.
    let lock = package.join("Cargo.lock");
    let locked = fs::read(Path::new(&variable("CARGO_MANIFEST_DIR")).join("Cargo.lock"));
    let fetched = (locked.and_then(|text| fs::write(&lock, text)).map_err(|error| error.to_string()))
        .and_then(|()| cargo(&["fetch", "--offline"]))
        .or_else(|_| {
            let _ = fs::remove_file(&lock);
            cargo(&["fetch", "--offline"])
        })
        .or_else(|_| cargo(&["fetch"]));
    let profile = if release { "release" } else { "dev" };
    if let Err(error) = fetched.and_then(|()| cargo(&["build", "--offline", "--profile", profile])) {
        panic!("cannot compile the runtime: {error}");
    }
    let directory = if release { "release" } else { "debug" };
    package.join("target").join(&target).join(directory).join("libandor_executable.a")
}

fn run(command: &mut Command) -> Result<(), String> {
    let program = command.get_program().display().to_string();
    let output = command.output().map_err(|error| format!("{program}: {error}"))?;
    if output.status.success() { Ok(()) } else { Err(String::from_utf8_lossy(&output.stderr).into_owned()) }
}

/// An untouched file keeps its time, so nothing that depends on it is rebuilt.
fn write_if_changed(path: &Path, text: &str) {
    if !fs::read(path).is_ok_and(|old| old == text.as_bytes()) {
        fs::write(path, text).expect("OUT_DIR is writable");
    }
}

fn variable(name: &str) -> String {
    env::var(name).unwrap_or_else(|_| panic!("Cargo sets {name} for build scripts"))
}
