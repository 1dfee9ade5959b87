//! Instructions by themselves, in programs that are put together by hand. Expected texts are GNAT 12's.

use num_rational::BigRational;
use rendez_oracle::explore::{Options, explore};
use rendez_oracle::machine::code::Op::*;
use rendez_oracle::machine::code::{
    self, Arity, Instruction, Method, Op, Routine, RoutineId, TagId, Tasking,
};
use rendez_oracle::machine::number::{self, Comparison, Domain, Operator};
use rendez_oracle::machine::{Draft, Format, Line, Location, Value};
use rendez_spec::{Profile, Time};

const MAIN: RoutineId = RoutineId::ENVIRONMENT;
const GIVES_ONE: Arity = Arity { parameters: 0, results: 1 };
const SHOW: Op = Image(Format::Integer);

fn int(number: impl Into<i128>) -> Op {
    Push(Value::integer(number.into()).unwrap())
}

fn real(number: f64) -> Op {
    Push(Value::real(number))
}

fn text(text: &str) -> Op {
    Push(Value::string(text.as_bytes()))
}

fn fixed(units_in_one: i64, aft: usize) -> Format {
    Format::Fixed { small: BigRational::new(1.into(), units_in_one.into()), aft }
}

fn instructions(ops: &[Op]) -> Vec<Instruction> {
    ops.iter().map(|op| Instruction::new(op.clone(), Some(Location(0)))).collect()
}

/// Routine 1, and routine 2 within it, each give one result. Type 1 descends from type 0.
fn draft() -> Draft {
    let mut draft = Draft::default();
    draft.lines.push(Line { file: "t".into(), number: 1, text: String::new() });
    for level in 0..3 {
        let mut routine = Routine::default();
        (routine.level, routine.parent) = (level as usize, u32::checked_sub(level, 1).map(RoutineId));
        (routine.task, routine.results) = (level == 0, usize::from(level > 0));
        draft.routines.push(routine);
    }
    let tag =
        |name: &str, level, ancestors, methods| code::Tag { name: name.into(), level, ancestors, methods };
    draft.tags.push(tag("ROOT", 1, vec![TagId(0)], vec![(Method(7), RoutineId(1))]));
    draft.tags.push(tag("LEAF", 2, vec![TagId(1), TagId(0)], vec![(Method(7), RoutineId(2))]));
    draft
}

/// The string that `ops` leave, or the message of the exception that they raise, or why the machine is stuck.
fn result_in(mut draft: Draft, ops: &[Op]) -> String {
    let end = [Print, Push(Value::Unset), Task(Tasking::Complete { raised: false })];
    let mut code = instructions(&[ops, &end, &[Field(1), Jump(ops.len() as u32)]].concat());
    code.iter_mut().take(ops.len()).for_each(|it| it.handler = Some((ops.len() + end.len()) as u32));
    draft.routines[0].code = code;
    match explore(&draft.link(), &Options::new(Time::Any, Profile::Standard)) {
        Ok(found) => found.outcomes[0].output.join("\n"),
        Err(stuck) => stuck.to_string(),
    }
}

fn result(ops: &[Op]) -> String {
    result_in(draft(), ops)
}

#[test]
fn unsigned_integers_have_all_64_bits() {
    let unsigned = Domain::Modular(u64::MAX);
    let binary =
        |left: u64, operator, right: u64| result(&[int(left), int(right), Binary(operator, unsigned), SHOW]);
    assert_eq!(binary(0, Operator::Subtract, 1), " 18446744073709551615");
    assert_eq!(binary(u64::MAX, Operator::Multiply, u64::MAX), " 1");
    assert_eq!(binary(u64::MAX, Operator::Power, u64::MAX), " 18446744073709551615");
    assert_eq!(result(&[int(u64::MAX), int(0), Compare(Comparison::Greater), SHOW]), " 1");
    assert_eq!(result(&[int(u64::MAX), Convert(unsigned, Domain::Signed(64))]), "t:1 overflow check failed");
    assert_eq!(
        result(&[int(2), int(i64::MAX), Binary(Operator::Power, Domain::Signed(64))]),
        "t:1 overflow check failed"
    );
    assert_eq!(result(&[int(0), int(u64::MAX), Width(Format::Integer), SHOW]), " 21");
}

#[test]
fn reals_round_as_the_manual_says() {
    let show = Image(Format::Float(6));
    let remainder = |left, right| {
        result(&[real(left), real(right), Binary(Operator::Remainder, Domain::Double), show.clone()])
    };
    assert_eq!(
        [remainder(5.0, 2.0), remainder(7.0, 2.0), remainder(-5.0, 3.0)],
        [" 1.00000E+00", "-1.00000E+00", " 1.00000E+00"]
    );
    assert_eq!(
        result(&[real(2.5), Unary(number::Unary::RoundEven, Domain::Double), show.clone()]),
        " 2.00000E+00"
    );
    assert_eq!(
        result(&[real(1.0), real(0.0), Elementary(number::Elementary::Arctan), show.clone()]),
        " 1.57080E+00"
    );
    assert_eq!(result(&[real(9.999_999), show]), " 1.00000E+01");
    assert!(result(&[real(0.0), Elementary(number::Elementary::Log)]).contains("not modelled"));

    let quotient = |left: i64, right: i64, round| {
        let rescale = code::Rescale {
            operator: Some(Operator::Divide),
            ratio: BigRational::from_integer(3.into()),
            round,
        };
        result(&[int(left), int(right), Rescale(rescale.into()), SHOW])
    };
    assert_eq!([quotient(1, -2, true), quotient(1, -2, false), quotient(1, 7, true)], ["-2", "-1", " 0"]);
    assert_eq!(quotient(1, 0, true), "t:1 divide by zero");
    assert_eq!(result(&[int(-1), Image(fixed(4, 1))]), "-0.3");
    assert_eq!(result(&[int(1), int(2), int(3), Decimal(fixed(400, 3))]), "2.50E-03");
}

#[test]
fn texts_are_read_as_by_the_attribute_value() {
    let letters = Format::Enumeration(["Aa".to_owned(), "'x'".to_owned()].into());
    for (format, good, bad) in [
        (
            Format::Integer,
            &[(" +1_0 ", " 10"), ("16:a:E1", " 160"), ("0e999999", " 0")][..],
            &["", "1.", "1e-1", "1__0", "- 1", "\t1", "17#1#", "1e99", "1e"][..],
        ),
        (
            Format::Float(6),
            &[(".5", " 5.00000E-01"), ("2#1.1#e1", " 3.00000E+00"), ("-0", "-0.00000E+00")],
            &["."],
        ),
        (fixed(4, 1), &[("-0.379", "-0.5"), ("1e-1", " 0.0")], &["1e99"]),
        (letters, &[("aA ", "AA"), ("'x'", "'x'")], &["'X'"]),
        (Format::Character, &[("nul", "NUL"), ("' '", "' '"), ("soft_hyphen", "SOFT_HYPHEN")], &["x"]),
    ] {
        let again = |given| result(&[text(given), Parse(format.clone()), Image(format.clone())]);
        good.iter().for_each(|(given, image)| assert_eq!(again(given), *image));
        bad.iter().for_each(|given| assert_eq!(again(given), format!("bad input for 'Value: \"{given}\"")));
    }
}

#[test]
fn an_assignment_keeps_the_mould_the_tag_and_the_extension() {
    let assigned = |first: i64, then: &[Op]| {
        let target =
            [Tag(TagId(0)), int(1), int(2), int(3), Pack(4), Mould(code::Mould::Fixed(0b10)), Allocate];
        let value =
            [Duplicate, int(0), int(first), Pack(2), Tag(TagId(0)), Retag(3), int(9), Replace(2), Write];
        result(&[&target[..], &value, then].concat())
    };
    assert_eq!(assigned(1, &[Field(2), Read, SHOW]), " 9");
    assert_eq!(assigned(1, &[Field(3), Read, SHOW]), " 3");
    assert_eq!(assigned(1, &[Field(0), Peek, Image(Format::Tag)]), "ROOT");
    assert_eq!(assigned(1, &[Constrained, SHOW]), " 1");
    assert_eq!(assigned(2, &[]), "t:1 discriminant check failed");
}

#[test]
fn what_dangles_never_finds_another_object() {
    let freed = result(&[int(1), Allocate, Duplicate, Free, int(2), Allocate, Swap, Read, SHOW]);
    assert!(freed.starts_with("erroneous"), "{freed}");
    for (make, take) in [
        (None, Read),
        (Some(Closure(RoutineId(2))), CallClosure(GIVES_ONE)),
        (Some(Tag(TagId(1))), Dispatch(Method(7), GIVES_ONE)),
    ] {
        let program = |inside: &[Op], outside: &[Op]| {
            let mut draft = draft();
            let local = draft.declare("Local", RoutineId(1));
            let start = [int(5), Initialise(local), make.clone().unwrap_or(Address(local))];
            draft.routines[1].code = instructions(&[&start, inside, &[Return]].concat());
            draft.routines[2].code = instructions(&[Load(local), Return]);
            result_in(draft, &[&[Call(RoutineId(1))], outside, &[SHOW]].concat())
        };
        assert_eq!(program(std::slice::from_ref(&take), &[]), " 5");
        assert!(program(&[], &[int(6), Allocate, Swap, take]).starts_with("erroneous"));
    }
}

#[test]
fn a_list_grows_and_shrinks() {
    let mut draft = draft();
    let list = draft.declare("List", MAIN);
    let add = b"abc".map(|letter| [int(letter), Enlist(list)]).concat();
    let ops = [
        &[text(""), Initialise(list)],
        &add[..],
        &[int(b'b'), Delist(list), int(b'z'), Delist(list), Load(list)],
    ];
    assert_eq!(result_in(draft, &ops.concat()), "ac");
}

#[test]
fn the_column_counts_from_the_last_line_feed() {
    assert_eq!(result(&[text("a\nb"), Print, text("cd"), Print, Column, SHOW]), "a\nbcd 3");
}

/// An initialisation is trusted to race with nothing. Here one does, which only the long way can see.
#[test]
fn the_long_way_catches_a_race_that_the_analysis_is_told_to_ignore() {
    let mut draft = draft();
    let flag = draft.declare("Flag", MAIN);
    let end = [Push(Value::Unset), Task(Tasking::Complete { raised: false })];
    let create = [
        Pack(0),
        Master(0),
        Push(Value::Null),
        Task(Tasking::Create(RoutineId(1))),
        Pack(1),
        Task(Tasking::Activate),
    ];
    let main = [&[int(0), Initialise(flag)], &create[..], &[Load(flag), SHOW, Print], &end];
    let task = [&[Pop, Task(Tasking::Activated), int(1), Initialise(flag)], &end[..]];
    (draft.routines[0].code, draft.routines[1].code) =
        (instructions(&main.concat()), instructions(&task.concat()));
    (draft.routines[1].task, draft.routines[1].parameters) = (true, 1);
    let (program, options) = (draft.link(), Options::new(Time::Any, Profile::Standard));
    let outcomes =
        |every_access| explore(&program, &Options { every_access, ..options }).unwrap().outcomes.len();
    assert_eq!((outcomes(false), outcomes(true)), (1, 2));
}

#[test]
fn giving_up_says_why() {
    assert_eq!(result(&[text("no files"), GiveUp]), "no files");
}
