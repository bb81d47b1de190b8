//! The seam between generated code and Rust, in assembly.
//!
//! Generated code never returns: each function ends in a jump, with the registers' address in `r15`, the
//! heap's top in `rdi`, and five arguments in `rsi`, `rdx`, `rcx`, `r8` and `r9`. [`enter`] calls into that
//! world and [`exit`] returns from it. A *step* is a Rust function that can be jumped to: it returns the
//! code to go on with. A *service* is one that generated code calls and gets control back from, with every
//! register preserved; it passes values through [`Registers`].

use super::{closures, services};
use crate::Machine;
use crate::engine::Step;
use crate::memory::{Choice, Code, Registers};
use crate::term::tag;
use std::arch::naked_asm;
use std::mem::offset_of;

macro_rules! load_registers {
    () => {
        "mov rdi, [r15 + {h}]
         mov rsi, [r15 + {args}]
         mov rdx, [r15 + {args} + 8]
         mov rcx, [r15 + {args} + 16]
         mov r8, [r15 + {args} + 24]
         mov r9, [r15 + {args} + 32]"
    };
}

/// Runs `code` until something jumps to [`exit`].
///
/// # Safety
/// `code` must follow the convention above, and the registers must belong to a machine that is ready for it.
#[unsafe(naked)]
pub unsafe extern "sysv64" fn enter(registers: *mut Registers, code: Code) {
    naked_asm!(
        "push rbp", "mov rbp, rsp", "push rbx", "push r12", "push r13", "push r14", "push r15",
        "mov r15, rdi", "mov rax, rsi",
        "push [r15 + {stack}]",
        "lea rsi, [rsp - 8]", "mov [r15 + {stack}], rsi",
        load_registers!(),
        "call rax",
        "pop [r15 + {stack}]",
        "pop r15", "pop r14", "pop r13", "pop r12", "pop rbx", "pop rbp", "ret",
        stack = const offset_of!(Registers, native_stack),
        h = const offset_of!(Registers, h),
        args = const offset_of!(Registers, args),
    )
}

#[unsafe(naked)]
pub extern "sysv64" fn exit() {
    naked_asm!("ret")
}

/// Backtracks: restores the newest choice point's state, and jumps to its alternative.
#[unsafe(naked)]
pub extern "sysv64" fn fail() {
    naked_asm!(
        "mov rax, [r15 + {b}]",
        "mov rsi, [r15 + {tr}]",
        "mov rdx, [rax + {choice_tr}]",
        "cmp rsi, rdx", "je 4f",
        "mov [r15 + {tr}], rdx",
        "2:",
        "mov rcx, [rsi - 8]", "sub rsi, 8",
        "lea rdi, [rcx + 1]",
        "test cl, 1", "jnz 5f",
        "3:",
        "mov [rcx], rdi",
        "cmp rsi, rdx", "jne 2b",
        "4:",
        "movups xmm0, [rax + {choice_e}]", "movups [r15 + {e}], xmm0",
        "mov rdi, [rax + {choice_h}]", "mov [r15 + {hb}], rdi",
        "mov rsi, [rax + {saved}]", "mov rdx, [rax + {saved} + 8]", "mov rcx, [rax + {saved} + 16]",
        "mov r8, [rax + {saved} + 24]", "mov r9, [rax + {saved} + 32]",
        "jmp [rax]",
        "5:",
        "mov rdi, [rsi - 8]", "sub rsi, 8", "dec rcx", "jmp 3b",
        b = const offset_of!(Registers, b),
        tr = const offset_of!(Registers, tr),
        e = const offset_of!(Registers, e),
        hb = const offset_of!(Registers, hb),
        choice_tr = const offset_of!(Choice, tr),
        choice_e = const offset_of!(Choice, e),
        choice_h = const offset_of!(Choice, h),
        saved = const size_of::<Choice>(),
    )
}

const _: () = assert!(offset_of!(Choice, alternative) == 0);
const _: () = assert!(offset_of!(Choice, cp) == offset_of!(Choice, e) + 8);
const _: () = assert!(offset_of!(Registers, cp) == offset_of!(Registers, e) + 8);

/// Calls the Rust function in `rax` with the machine and the address in `r10`, and jumps to what it returns.
#[unsafe(naked)]
extern "sysv64" fn take_step() {
    naked_asm!(
        "mov [r15 + {h}], rdi",
        "mov [r15 + {args}], rsi", "mov [r15 + {args} + 8], rdx", "mov [r15 + {args} + 16], rcx",
        "mov [r15 + {args} + 24], r8", "mov [r15 + {args} + 32], r9",
        "mov rdi, [r15 + {machine}]", "mov rsi, r10",
        "push rax", "call rax", "pop rcx",
        load_registers!(),
        "jmp rax",
        machine = const offset_of!(Registers, machine),
        h = const offset_of!(Registers, h),
        args = const offset_of!(Registers, args),
    )
}

macro_rules! steps {
    ($($(#[$doc:meta])* $name:ident => $function:path;)*) => {$(
        $(#[$doc])*
        #[unsafe(naked)]
        pub extern "sysv64" fn $name() {
            naked_asm!(
                "lea r10, [rip + {this}]", "lea rax, [rip + {function}]", "jmp {take_step}",
                this = sym $name, function = sym $function, take_step = sym take_step,
            )
        }
    )*};
}

steps! {
    /// Calls the predicate in `subject`. It is the entry of every predicate without native code.
    call => services::call;
    /// The same, for `call/N`.
    closure => closures::call;
    /// The steps have run out on entry to the predicate in `subject`.
    poll => services::poll;
    /// The fuel has run out at the newest choice point, which is of the predicate in `subject`.
    offer => services::offer;
    /// Hands the rest of the clause at the site in `subject` to the interpreter.
    interpret => services::interpret;
    /// Undoes the trail to the first operand, and interprets the call in `subject` from the clause at the second.
    clauses => services::clauses;
    /// The continuation of the interpreter's frames.
    resume => proceed;
    /// The continuation of a query's goal.
    answer => proceed;

    /// The alternative of the interpreter's choice points.
    retry_clauses => retry;
    /// That of a built-in with more answers.
    retry_builtin => retry;
    /// That of a built-in that walks over clauses.
    retry_cursor => retry;
    /// That of a split of the tree.
    retry_tree => retry;
    /// That of a choice point with nothing left.
    exhausted => retry;
    /// That of the mark of `catch/3`.
    catch => retry;
    /// That of the mark of `setup_call_cleanup/3`.
    clean_up => retry;
    /// That of a query's mark.
    no_more => retry;
}

extern "sysv64" fn proceed(m: &mut Machine) -> Code {
    m.run(Step::Proceed)
}

extern "sysv64" fn retry(m: &mut Machine, alternative: Code) -> Code {
    let step = m.retry(alternative).unwrap_or(Step::Fail);
    m.run(step)
}

macro_rules! services {
    ($($(#[$doc:meta])* $name:ident => $function:path;)*) => {$(
        $(#[$doc])*
        #[unsafe(naked)]
        pub extern "sysv64" fn $name() {
            naked_asm!(
                "push rax", "push rcx", "push rdx", "push rsi", "push rdi", "push r8", "push r9", "push r10", "push r11",
                "mov rdi, [r15 + {machine}]",
                "call {function}",
                "test rax, rax", "jnz 2f",
                "pop r11", "pop r10", "pop r9", "pop r8", "pop rdi", "pop rsi", "pop rdx", "pop rcx", "pop rax",
                "ret",
                // The service has raised an exception, so its caller is abandoned.
                "2:",
                "mov rsp, [r15 + {stack}]",
                load_registers!(),
                "jmp rax",
                function = sym $function,
                machine = const offset_of!(Registers, machine),
                stack = const offset_of!(Registers, native_stack),
                h = const offset_of!(Registers, h),
                args = const offset_of!(Registers, args),
            )
        }
    )*};
}

// Generated code keeps no value in a vector register across a service, so those are not saved.
services! {
    /// Unifies two operands.
    unify_generally => services::unify;
    /// Compares two operands in the standard order.
    compare => services::compare;
    /// Runs the formula or built-in in `subject` on the operands.
    solve => services::solve;
}

/// Unifies two operands, which are dereferenced and not the same word. Two compound terms whose arguments need
/// no look inside are done here. Anything else is started again in Rust, for the bindings so far do no harm.
#[unsafe(naked)]
pub extern "sysv64" fn unify() {
    naked_asm!(
        "push rax", "push rcx", "push rdx", "push rsi", "push rdi", "push r8",
        "mov rsi, [r15 + {operands}]", "mov rdi, [r15 + {operands} + 8]",
        "mov eax, esi", "xor eax, edi", "test al, 7", "jnz 8f",
        "mov ecx, 2", "lea eax, [rsi - {list}]", "test al, 7", "jnz 12f",
        "sub rsi, {list}", "sub rdi, {list}", "jmp 2f",
        "12:",
        "lea eax, [rsi - {structure}]", "test al, 7", "jnz 9f",
        "mov rcx, [rsi - {structure}]", "cmp rcx, [rdi - {structure}]", "jne 8f",
        "shr rcx, 32", "add rsi, 8 - {structure}", "add rdi, 8 - {structure}",
        // The next pair of arguments.
        "2:",
        "mov rax, [rsi]", "mov rdx, [rdi]",
        "3:",
        "lea r8, [rax - 1]", "test r8b, 7", "jnz 4f",
        "mov r8, rax", "mov rax, [rax - 1]", "cmp rax, r8", "jne 3b",
        // The left one is unbound.
        "13:",
        "lea r8, [rdx - 1]", "test r8b, 7", "jnz 6f",
        "mov r8, rdx", "mov rdx, [rdx - 1]", "cmp rdx, r8", "jne 13b",
        "cmp rax, rdx", "ja 6f", "je 7f", "jmp 5f",
        // The left one is bound.
        "4:",
        "cmp rax, rdx", "je 7f",
        "lea r8, [rdx - 1]", "test r8b, 7", "jnz 14f",
        "mov r8, rdx", "mov rdx, [rdx - 1]", "cmp rdx, r8", "jne 4b",
        "5:",
        "mov r8, rax", "mov rax, rdx", "mov rdx, r8",
        // Binds rax to rdx.
        "6:",
        "dec rax", "mov [rax], rdx", "cmp rax, [r15 + {hb}]", "jae 7f",
        "mov r8, [r15 + {tr}]", "mov [r8], rax", "add r8, 8", "mov [r15 + {tr}], r8",
        "7:",
        "add rsi, 8", "add rdi, 8", "dec ecx", "jnz 2b",
        "mov qword ptr [r15 + {result}], 1",
        "pop r8", "pop rdi", "pop rsi", "pop rdx", "pop rcx", "pop rax", "ret",
        "14:",
        "test al, 3", "jz 8f", "test dl, 3", "jnz 9f",
        "8:",
        "mov qword ptr [r15 + {result}], 0",
        "pop r8", "pop rdi", "pop rsi", "pop rdx", "pop rcx", "pop rax", "ret",
        "9:",
        "pop r8", "pop rdi", "pop rsi", "pop rdx", "pop rcx", "pop rax", "jmp {generally}",
        operands = const offset_of!(Registers, operands),
        result = const offset_of!(Registers, result),
        hb = const offset_of!(Registers, hb),
        tr = const offset_of!(Registers, tr),
        list = const tag::LIST,
        structure = const tag::STRUCT,
        generally = sym unify_generally,
    )
}
