//! Prints a program's tree as Ada.
//!
//! Statement number n notes what happened in the variable `Rn`. A call passes `Call_n`, and an accept body
//! notes what it was passed and leaves `Body_n` in its place, so each side names the partner that it met.

use std::collections::BTreeSet;

use super::Program;
use super::tree::*;

const PROFILE: &str = "(X : in out Event)";

pub fn ada(program: &Program) -> String {
    let statements = program.main.statements();
    let mut printer = Printer {
        text: String::new(),
        depth: 1,
        entries: statements.iter().flat_map(|statement| statement.entries()).collect(),
        has_raise: statements.iter().flat_map(|s| s.accepts()).any(|accept| accept.ending == Ending::Raise),
        results: Vec::new(),
        events: vec!["Nothing".to_owned()],
    };
    printer.block(&program.main);
    for (number, what) in (1..).zip(printer.results.clone()) {
        printer.line(format!("Put_Line (\"{number} {what}: \" & Event'Image (R{number}));"));
    }
    let body = std::mem::take(&mut printer.text);
    printer.heading(program, &body);
    format!("{}begin\n{body}end {};\n", printer.text, program.name)
}

struct Printer {
    text: String,
    depth: usize,
    /// Every entry that the program names, and so must declare.
    entries: Vec<Entry>,
    has_raise: bool,
    /// What each numbered statement is.
    results: Vec<String>,
    /// The literals of the type `Event`.
    events: Vec<String>,
}

/// The exceptions that can leave a statement, each with the event that notes it.
type Exceptions = BTreeSet<(&'static str, &'static str)>;

const OOPS: (&str, &str) = ("Oops", "Got_Oops");
const TASKING_ERROR: (&str, &str) = ("Tasking_Error", "Got_Tasking_Error");
const PROGRAM_ERROR: (&str, &str) = ("Program_Error", "Got_Program_Error");

impl Printer {
    fn line(&mut self, line: impl AsRef<str>) {
        self.text += &format!("{}{}\n", "   ".repeat(self.depth), line.as_ref());
    }

    /// A line, and what `inside` prints indented below it.
    fn section<T>(&mut self, opening: impl AsRef<str>, inside: impl FnOnce(&mut Self) -> T) -> T {
        self.line(opening);
        self.depth += 1;
        let result = inside(self);
        self.depth -= 1;
        result
    }

    fn number(&mut self, what: String) -> usize {
        self.results.push(what);
        self.results.len()
    }

    /// An assignment of an event to a variable.
    fn assign(&mut self, variable: &str, event: &str) -> String {
        if !self.events.iter().any(|known| known == event) {
            self.events.push(event.to_owned());
        }
        format!("{variable} := {event};")
    }

    fn note(&mut self, opening: &str, number: usize, event: &str) {
        let assignment = self.assign(&format!("R{number}"), event);
        self.line(format!("{opening}{assignment}"));
    }

    fn heading(&mut self, program: &Program, body: &str) {
        self.depth = 0;
        self.line("--  Written by rendez generate. Rn holds what statement n did, or whom it met.");
        if program.priority_queuing {
            self.line("pragma Queuing_Policy (Priority_Queuing);");
        }
        for package in ["Ada.Dynamic_Priorities", "System"] {
            if body.contains(package) {
                self.line(format!("with {package};"));
            }
        }
        self.line("with Ada.Text_IO; use Ada.Text_IO;");
        self.section(format!("procedure {} is", program.name), |this| {
            let events: Vec<String> = this.events.chunks(5).map(|chunk| chunk.join(", ")).collect();
            this.line(format!("type Event is\n     ({});", events.join(",\n      ")));
            this.line("pragma Atomic (Event);");
            let results: Vec<String> = (1..=this.results.len()).map(|number| format!("R{number}")).collect();
            for chunk in results.chunks(12) {
                this.line(format!("{} : Event := Nothing;", chunk.join(", ")));
            }
            if this.has_raise {
                this.line("Oops : exception;");
            }
        });
    }

    fn block(&mut self, block: &Block) -> Exceptions {
        self.master("declare", block, "end;")
    }

    fn master(&mut self, opening: &str, block: &Block, closing: &str) -> Exceptions {
        self.section(opening, |this| {
            this.argument(&block.body);
            block.tasks.iter().for_each(|task| this.task_declaration(task));
            for Task { name, block, .. } in &block.tasks {
                this.text.push('\n');
                this.master(&format!("task body T{name} is"), block, &format!("end T{name};"));
            }
        });
        let exceptions = self.section("begin", |this| this.statements(&block.body));
        self.line(closing);
        exceptions
    }

    fn task_declaration(&mut self, task: &Task) {
        let entries = self.entries.iter().filter(|entry| entry.owner == task.name);
        let identifiers: BTreeSet<char> = entries.map(|entry| entry.name.identifier()).collect();
        if identifiers.is_empty() && task.priority.is_none() {
            return self.line(format!("task T{};", task.name));
        }
        self.section(format!("task T{} is", task.name), |this| {
            if let Some(urgency) = task.priority {
                this.line(format!("pragma Priority ({});", priority(urgency)));
            }
            for identifier in identifiers {
                let family = if identifier == 'G' { format!(" (1 .. {FAMILY_SIZE})") } else { String::new() };
                this.line(format!("entry {identifier}{family} {PROFILE};"));
            }
        });
        self.line(format!("end T{};", task.name));
    }

    /// Declares the variable that these statements pass in their calls, if they have any.
    fn argument(&mut self, statements: &[Statement]) {
        fn calls(statement: &Statement) -> bool {
            matches!(statement, Statement::Call { .. })
                || statement.accepts().iter().any(|accept| accept.body.iter().any(calls))
        }
        if statements.iter().any(calls) {
            self.line("Mine : Event;");
        }
    }

    fn statements(&mut self, statements: &[Statement]) -> Exceptions {
        if statements.is_empty() {
            self.line("null;");
        }
        statements.iter().flat_map(|statement| self.statement(statement)).collect()
    }

    fn statement(&mut self, statement: &Statement) -> Exceptions {
        match statement {
            Statement::Call { entry, kind, handled } => {
                let adjective = match kind {
                    CallKind::Simple => "simple",
                    CallKind::Conditional => "conditional",
                    CallKind::Timed(_) => "timed",
                };
                let number = self.number(format!("{adjective} call of {}", full_name(*entry)));
                return self.handle(*handled, number, |this| this.call(number, *entry, *kind));
            }
            Statement::Accept { accept, handled } => {
                let number = self.results.len() + 1;
                return self.handle(*handled, number, |this| this.accept(accept));
            }
            Statement::Select { select, handled } => {
                let number = self.number(format!("select in T{}", select.alternatives[0].1.entry.owner));
                let once =
                    |this: &mut Self| this.handle(*handled, number, |this| this.select(number, select));
                if select.otherwise != Otherwise::TerminateInLoop {
                    return once(self);
                }
                let exceptions = self.section("loop", once);
                self.line("end loop;");
                return exceptions;
            }
            Statement::Block(block) => return self.block(block),
            Statement::Delay(time) => self.line(delay(*time)),
            Statement::Abort(tasks) => {
                let names: Vec<String> = tasks.iter().map(|task| format!("T{task}")).collect();
                self.line(format!("abort {};", names.join(", ")));
            }
            Statement::Count(entry) => {
                let number = self.number(format!("{}'Count", full_name(*entry)));
                self.section(format!("case {}'Count is", own_name(*entry)), |this| {
                    for (choice, event) in [("0", "Zero"), ("1", "One"), ("others", "Many")] {
                        this.note(&format!("when {choice} => "), number, event);
                    }
                });
                self.line("end case;");
            }
            Statement::Callable(task) => self.flag(format!("T{task}'Callable")),
            Statement::Terminated(task) => self.flag(format!("T{task}'Terminated")),
            Statement::SetPriority(task, urgency) => self.line(format!(
                "Ada.Dynamic_Priorities.Set_Priority ({}, T{task}'Identity);",
                priority(*urgency)
            )),
        }
        Exceptions::new()
    }

    fn flag(&mut self, attribute: String) {
        let result = format!("R{}", self.number(attribute.clone()));
        let (yes, no) = (self.assign(&result, "Yes"), self.assign(&result, "No"));
        self.line(format!("if {attribute} then {yes} else {no} end if;"));
    }

    /// Prints a statement, within handlers if it is `handled` and can raise anything.
    fn handle(
        &mut self,
        handled: bool,
        number: usize,
        print: impl FnOnce(&mut Self) -> Exceptions,
    ) -> Exceptions {
        let start = self.text.len();
        let exceptions = print(self);
        if !handled || exceptions.is_empty() {
            return exceptions;
        }
        let statement = self.text.split_off(start);
        self.line("begin");
        self.text.extend(statement.lines().map(|line| format!("   {line}\n")));
        self.section("exception", |this| {
            for (exception, event) in exceptions {
                this.note(&format!("when {exception} => "), number, event);
            }
        });
        self.line("end;");
        Exceptions::new()
    }

    fn call(&mut self, number: usize, entry: Entry, kind: CallKind) -> Exceptions {
        let argument = self.assign("Mine", &format!("Call_{number}"));
        self.line(argument);
        let call = |this: &mut Self| {
            this.line(format!("{} (Mine);", full_name(entry)));
            this.line(format!("R{number} := Mine;"));
        };
        if kind == CallKind::Simple {
            call(self);
        } else {
            self.section("select", call);
            match kind {
                CallKind::Timed(time) => self.delay_alternative(time, number, "Cancelled"),
                _ => self.section("else", |this| this.note("", number, "Cancelled")),
            }
            self.line("end select;");
        }
        [TASKING_ERROR].into_iter().chain(self.has_raise.then_some(OOPS)).collect()
    }

    fn delay_alternative(&mut self, time: Microseconds, number: usize, event: &str) {
        self.section("or", |this| {
            this.line(delay(time));
            this.note("", number, event);
        });
    }

    fn accept(&mut self, accept: &Accept) -> Exceptions {
        let number = self.number(format!("accept of {}", full_name(accept.entry)));
        let heading = format!("accept {} {PROFILE}", own_name(accept.entry));
        if accept.ending == Ending::Immediate {
            self.line(heading + ";");
            self.note("", number, "Accepted");
            return Exceptions::new();
        }
        let exceptions = self.section(heading + " do", |this| {
            this.line(format!("R{number} := X;"));
            let mut exceptions: Exceptions = accept.body.iter().flat_map(|s| this.statement(s)).collect();
            let answer = this.assign("X", &format!("Body_{number}"));
            this.line(answer);
            match accept.ending {
                Ending::Immediate | Ending::Return => {}
                Ending::Raise => {
                    this.line("raise Oops;");
                    exceptions.insert(OOPS);
                }
                Ending::Requeue { target, with_abort } => {
                    let name =
                        if target.owner == accept.entry.owner { own_name(target) } else { full_name(target) };
                    this.line(format!("requeue {name}{};", if with_abort { " with abort" } else { "" }));
                }
            }
            exceptions
        });
        self.line(format!("end {};", accept.entry.name.identifier()));
        exceptions
    }

    fn select(&mut self, number: usize, select: &Select) -> Exceptions {
        let mut exceptions = Exceptions::new();
        for (position, (guard, accept)) in select.alternatives.iter().enumerate() {
            let opening = if position == 0 { "select" } else { "or" };
            exceptions.extend(self.section(opening, |this| match guard {
                Guard::Open => this.accept(accept),
                Guard::Closed => this.section("when False =>", |this| this.accept(accept)),
                Guard::NobodyOn(entry) => {
                    this.section(format!("when {}'Count = 0 =>", own_name(*entry)), |this| {
                        this.accept(accept)
                    })
                }
            }));
        }
        match &select.otherwise {
            Otherwise::Nothing if select.alternatives.iter().all(|(guard, _)| *guard != Guard::Open) => {
                exceptions.insert(PROGRAM_ERROR);
            }
            Otherwise::Nothing => {}
            Otherwise::Else => self.section("else", |this| this.note("", number, "Else_Part")),
            Otherwise::Delays(times) => {
                for (position, time) in (1..).zip(times) {
                    self.delay_alternative(*time, number, &format!("Delay_{position}"));
                }
            }
            Otherwise::Terminate | Otherwise::TerminateInLoop => {
                self.section("or", |this| this.line("terminate;"))
            }
        }
        self.line("end select;");
        exceptions
    }
}

fn own_name(entry: Entry) -> String {
    match entry.name {
        EntryName::G(member) => format!("G ({member})"),
        single => single.identifier().to_string(),
    }
}

fn full_name(entry: Entry) -> String {
    format!("T{}.{}", entry.owner, own_name(entry))
}

fn delay(time: Microseconds) -> String {
    let sign = if time < 0 { "-" } else { "" };
    let fraction = format!("{:06}", time.abs());
    format!("delay {sign}0.{:0<1};", fraction.trim_end_matches('0'))
}

fn priority(urgency: Urgency) -> String {
    format!("System.Default_Priority {} {}", if urgency < 0 { '-' } else { '+' }, urgency.abs())
}
