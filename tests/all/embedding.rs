//! The Rust interface.

use andor::{Answer, Error, Machine, Term};

fn machine(program: &str) -> Machine {
    let mut machine = Machine::new().unwrap();
    assert_eq!(machine.load("program", program), Ok(vec![]));
    machine
}

fn first(machine: &mut Machine, goal: &str) -> Result<Answer, Error> {
    machine.query(goal).next().expect("an answer or an error")
}

fn all(machine: &mut Machine, goal: &str) -> Vec<String> {
    machine.query(goal).map(|answer| answer.unwrap().to_string()).collect()
}

#[test]
fn answers_come_in_order_and_outlive_the_machine() {
    let mut machine = machine("p(1).\np(two).\n");
    assert_eq!(all(&mut machine, "p(X), p(_Y)."), ["X = 1", "X = 1", "X = two", "X = two"]);
    assert_eq!(all(&mut machine, "p(1)"), ["true"]);
    assert_eq!(all(&mut machine, "p(3)"), [""; 0]);
    assert_eq!(all(&mut machine, "dif(X, a)"), ["X = _0, dif(_0,a)"]);
    let kept: Vec<Answer> = machine.query("between(1, inf, N)").take(2).map(Result::unwrap).collect();
    drop(machine);
    assert_eq!((&kept[1]["N"], kept[1].get("M")), (&Term::Integer(2), None));
}

#[test]
fn every_kind_of_term_goes_in_and_comes_out() {
    let value = Term::list([
        Term::Variable(0),
        Term::atom("it's. halt"),
        Term::atom("[]"),
        Term::Integer(i64::MIN),
        Term::BigInteger("-123456789012345678901234567890".into()),
        Term::Float(0.5),
        Term::String("text".into()),
        Term::compound(".", [Term::Variable(0), Term::Variable(1)]),
    ]);
    let mut machine = machine("");
    let goal =
        "Out = In, In = [V, A, [], I, B, F, S, [W|_]], V == W, atom(A), I < 0, B < I, float(F), string(S)";
    let answer = machine.query_with(goal, &[("In", value.clone())]).next().unwrap().unwrap();
    assert_eq!(answer["Out"], value);
    assert_ne!(answer["Out"], Term::list([Term::Variable(0)]));
    let text =
        r#"[_0,'it\'s. halt',[],-9223372036854775808,-123456789012345678901234567890,0.5,"text",'.'(_0,_1)]"#;
    assert_eq!(value.to_string(), text);
}

#[test]
fn errors_are_values_and_the_machine_goes_on() {
    let mut machine = machine("");
    let Err(Error::Uncaught { ball, message, .. }) = first(&mut machine, "atom_length(X, _)") else {
        panic!()
    };
    assert!(
        ball.to_string().starts_with("error(instantiation_error,") && message.contains("unbound"),
        "{message}"
    );
    assert_eq!(first(&mut machine, "halt(4)"), Err(Error::Halted(4)));
    assert_eq!(first(&mut machine, "X = f(X)"), Err(Error::Cyclic));
    assert_eq!(first(&mut machine, "X = [a|X]"), Err(Error::Cyclic));
    assert!(
        first(&mut machine, "a b").unwrap_err().to_string().starts_with("query:1:3: error: syntax error")
    );
    assert_eq!(
        machine.query("X = 1 ; throw(oops) ; X = 2").map(|answer| answer.is_ok()).collect::<Vec<_>>(),
        [true, false]
    );
    for values in [("Y", Term::Integer(1)), ("X", Term::BigInteger("1.5".into()))] {
        assert!(machine.query_with("X = X", &[values]).next().unwrap().is_err());
    }

    let Err(Error::Invalid(found)) = machine.load("text", "good(X).\r\nbad(.\r\n") else { panic!() };
    assert_eq!(
        found.iter().map(|d| (d.is_error, d.line, d.column)).collect::<Vec<_>>(),
        [(false, 1, 6), (true, 2, 5)]
    );
    assert_eq!(all(&mut machine, "good(1)"), ["true"]);
    assert!(machine.load_file("no such file.pl").unwrap_err().to_string().contains("does not exist"));
}

#[test]
fn a_text_replaces_the_one_of_its_name() {
    let mut machine = machine("p(X) :- q(X).\nq(1).\n");
    assert_eq!(all(&mut machine, "p(X)"), ["X = 1"]);
    machine.load("program", "p(X) :- q(X).\nq(2).\n").unwrap();
    assert_eq!(all(&mut machine, "p(X)"), ["X = 2"]);
}

#[test]
fn deep_and_shared_terms_cost_no_stack_and_no_blow_up() {
    let mut machine = machine(
        "deep(0, z) :- !.\ndeep(N, s(T, a)) :- M is N - 1, deep(M, T).
        wide(0, z) :- !.\nwide(N, f(T, T)) :- M is N - 1, wide(M, T).\n",
    );
    for (goal, is_printable) in [("deep(200000, T)", true), ("wide(200, T)", false)] {
        let [one, other] = [(); 2].map(|()| first(&mut machine, goal).unwrap()["T"].clone());
        assert!(one == other);
        assert!(!is_printable || one.to_string().len() == 5 * 200_000 + 1);
        let mut back = machine.query_with("_A == _B", &[("_A", one), ("_B", other)]);
        assert!(back.next().unwrap().is_ok());
    }
}

#[test]
fn queries_give_their_memory_back() {
    let mut machine = machine("");
    let used =
        |machine: &mut Machine| first(machine, "statistics(memory, [Used, _])").unwrap()["Used"].clone();
    first(&mut machine, "numlist(1, 100, L), member(X, L)").unwrap();
    let before = used(&mut machine);
    for _ in 0..1000 {
        first(&mut machine, "numlist(1, 100, L), member(X, L)").unwrap();
    }
    assert_eq!(used(&mut machine), before);
}

#[test]
fn two_machines_work_on_two_threads() {
    let meeting = std::sync::Barrier::new(2);
    let work = |name: &str| {
        let mut machine =
            machine("sum(0, S, S) :- !.\nsum(N, S0, S) :- S1 is S0 + N, M is N - 1, sum(M, S1, S).\n");
        machine.query_with("assertz(owner(Name))", &[("Name", Term::atom(name))]).for_each(drop);
        meeting.wait();
        first(&mut machine, "sum(200000, 0, Sum), findall(O, owner(O), Owners)").unwrap()
    };
    let answers = std::thread::scope(|scope| {
        ["a", "b"].map(|name| scope.spawn(move || work(name))).map(|thread| thread.join().unwrap())
    });
    for (answer, name) in answers.iter().zip(["a", "b"]) {
        assert_eq!(
            (&answer["Sum"], &answer["Owners"]),
            (&Term::Integer(20_000_100_000), &Term::list([Term::atom(name)]))
        );
    }
}

#[test]
fn another_thread_can_stop_a_query() {
    let mut machine = machine("spin :- spin.\n");
    let interrupter = machine.interrupter();
    let mut answers = machine.query("catch(spin, _, true)");
    let stopper = std::thread::spawn(move || interrupter.interrupt());
    assert_eq!(answers.next(), Some(Err(Error::Interrupted)));
    drop(answers);
    stopper.join().unwrap();
    machine.interrupter().interrupt();
    assert_eq!(all(&mut machine, "forall(between(1, 10000, N), N > 0)").len(), 1);
}
