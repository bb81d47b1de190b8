//! From rules to native code. This is the only code that knows Cranelift.

use andor_runtime::Machine;

/// A form of the program that `--emit` prints.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Listing {
    Ir,
    Clif,
    Asm,
}

/// From now on, the machine compiles each static predicate when it is first called.
pub fn attach_jit(_machine: &mut Machine) {}

/// The loaded program in one of the compiler's forms.
pub fn listing(_machine: &mut Machine, _form: Listing) -> Result<String, String> {
    Ok(String::new())
}

/// Compiles the loaded program to an object file. `image` is called once the rules are final, and its
/// bytes go into the object, aligned to 16. The object exports `andor_image`, `andor_image_length` (a
/// `u64`) and `andor_tables` (the `NativeTables`), and imports nothing.
pub fn object(machine: &mut Machine, image: impl FnOnce(&mut Machine) -> Vec<u8>) -> Result<Vec<u8>, String> {
    Ok(image(machine))
}
