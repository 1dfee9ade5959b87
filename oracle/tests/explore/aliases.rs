//! Small random programs in which tasks get at the same memory by different routes.
//!
//! A program has two or three actors. Each starts from an object, hands it on a few times (as a parameter, a
//! renaming, a pointer, a discriminant, an entry's parameter, a generic formal, within a closure or a tagged
//! type's scope), and then reads or writes it. Whatever is read is
//! printed. Some programs keep a pointer for too long, and are erroneous.

use fastrand::Rng;

const PRELUDE: &str = "
   type Cell is limited record A, B : aliased Integer := 0; end record;
   type Row is array (Positive range <>) of aliased Cell;
   subtype Two is Row (5 .. 6);
   type Ref is access all Integer;
   type Cell_Ref is access all Cell;
   type Holder is record Count : Integer := 0; Item : Ref; end record;
   type Numbers is array (Positive range <>) of Integer;
   subtype Size is Positive range 1 .. 2;
   type Text (Last : Size := 1) is record Items : Numbers (1 .. Last) := (others => 0); end record;
   type Page is limited record Head : Text; end record;
   X, Y : aliased Cell;
   R : Row (1 .. 3);
   H : constant Cell_Ref := new Cell;
   type Row_Ref is access Row;
   procedure Free is new Ada.Unchecked_Deallocation (Row, Row_Ref);
   Q : Row_Ref := new Row (1 .. 2);
   package Jobs is type Job is interface; procedure Run (J : Job) is abstract; end Jobs;
   use Jobs;
   type Action is access procedure (C : in out Cell);
   N : Numbers (1 .. 3) := (0, 0, 0);
   V : Page;
   G : Ref;
   procedure Set (C : in out Cell; To : Integer) is begin C.A := To; C.B := To; end Set;
   procedure Show (C : Cell) is begin Put (Integer'Image (10 * C.A + C.B)); end Show;
   procedure Publish (C : in out Cell) is begin G := C.A'Unchecked_Access; end Publish;
   function Same (P : Ref) return Ref is begin return P; end Same;";

/// The theme in which only one actor has the object at first.
const PRIVATE: u8 = 9;

/// The program with this number.
pub fn program(seed: u64) -> String {
    let mut writer = Writer { rng: Rng::with_seed(seed), outer: String::new(), serial: 0, helpers: 0 };
    let theme = writer.rng.u8(..11).min(PRIVATE);
    let tasks = if theme == PRIVATE {
        writer.helpers = 2;
        "task T1; task body T1 is begin null; end T1;".to_owned()
    } else if writer.rng.u8(..5) == 0 {
        let like = writer.actor(theme, "Id");
        format!("task type T (Id : Size); task body T is begin {like} end T; T1 : T (1); T2 : T (2);")
    } else {
        writer.helpers = 1;
        format!("task T1; task body T1 is begin {} end T1;", writer.actor(theme, "1"))
    };
    let second = writer.actor(theme, "2");
    let abort = if writer.rng.u8(..8) == 0 { "abort T1;" } else { "" };
    let last = writer.pick(&["null;", "null;", "Show (X);", "Show (R (2));", "Show (H.all);"]);
    format!(
        "with Ada.Text_IO, Ada.Unchecked_Deallocation; use Ada.Text_IO;\nprocedure Aliases is{PRELUDE}\n{}begin\n   \
         declare\n      {tasks}\n   begin\n      {abort} {second}\n   end;\n   {last}\nend Aliases;\n",
        writer.outer
    )
}

struct Writer {
    rng: Rng,
    /// Declarations that go before the actors.
    outer: String,
    serial: u32,
    /// How many more tasks may be added.
    helpers: u8,
}

impl Writer {
    fn pick<'a>(&mut self, choices: &[&'a str]) -> &'a str {
        choices[self.rng.usize(..choices.len())]
    }

    fn fresh(&mut self) -> u32 {
        self.serial += 1;
        self.serial
    }

    fn declare(&mut self, declarations: &str) {
        self.outer += &format!("   {declarations}\n");
    }

    /// All the actors of a program have one theme, so that they often meet. `id` is 1 or 2.
    fn actor(&mut self, theme: u8, id: &str) -> String {
        let depth = self.rng.u8(..4);
        match theme {
            0 | 1 => {
                let name = self.pick(&["X", "X", "X", "Y"]);
                self.cell(name, true, depth)
            }
            2 => self.cell("H.all", true, depth),
            3 | 4 => self.row(id, depth),
            5 => self.numbers(id),
            6 => self.text("V", depth.min(1)),
            7 if self.rng.bool() => format!("if G /= null then {} end if;", self.integer("G.all", 0)),
            7 => {
                let name = self.pick(&["X", "H.all", "R (2)"]);
                format!("Publish ({name}); {}", self.cell(name, true, depth.min(1)))
            }
            8 => self.allocated(depth.min(1)),
            _ => format!(
                "declare Own : aliased Cell; begin {} Show (Own); end;",
                self.cell("Own", true, depth + 1)
            ),
        }
    }

    fn row(&mut self, id: &str, depth: u8) -> String {
        let (n, low) = (self.fresh(), self.rng.u8(1..=2));
        let (subtype, element) = match self.rng.u8(..5) {
            0 => return self.cell(&format!("R ({id})"), true, depth),
            1 | 2 => return self.cell(&format!("R ({low})"), true, depth),
            3 => ("Row", self.pick(&["Part (Part'First)", "Part (Part'Last)"])),
            _ => ("Two", self.pick(&["Part (5)", "Part (6)"])),
        };
        let body = self.cell(element, true, depth.saturating_sub(1));
        self.declare(&format!("procedure P{n} (Part : in out {subtype}) is begin {body} end P{n};"));
        format!("P{n} (R ({low} .. {low} + 1));")
    }

    fn numbers(&mut self, id: &str) -> String {
        let mut statement = || {
            self.pick(&[
                "N (1 .. 2) := (ID, ID);",
                "N (2 .. 3) := N (1 .. 2);",
                "N (ID) := N (ID) + 1;",
                "N (N (1) mod 2 + 2) := ID;",
                "N (3) := ID;",
                "Put (Integer'Image (10 * N (2) + N (3)));",
                "Put (Integer'Image (N (ID)));",
                "Put (Boolean'Image (N (2 .. 3) = (0, 0)));",
                "for E of N (ID .. 2) loop E := E + 1; end loop;",
            ])
            .replace("ID", id)
        };
        statement() + &statement()
    }

    /// Statements on a page, whose text may grow.
    fn text(&mut self, page: &str, depth: u8) -> String {
        if depth > 0 {
            let (n, body) = (self.fresh(), self.text("Given", depth - 1));
            self.declare(&format!("procedure P{n} (Given : in out Page) is begin {body} end P{n};"));
            return format!("P{n} ({page});");
        }
        self.pick(&[
            "IT := (2, (1, 2));",
            "IT := (2, (3, 4));",
            "Put (Integer'Image (IT.Items'Length));",
            "Put (Integer'Image (10 * IT.Last + IT.Items'Last));",
            "Put (Integer'Image (IT.Items (1)));",
            "begin IT.Items (2) := 5; exception when Constraint_Error => Put (\"short\"); end;",
        ])
        .replace("IT", &format!("{page}.Head"))
    }

    /// Statements that get to the cell with this name in `depth` moves.
    fn cell(&mut self, name: &str, aliased: bool, depth: u8) -> String {
        let Some(depth) = depth.checked_sub(1) else { return self.use_cell(name) };
        let n = self.fresh();
        match self.rng.u8(..13) {
            0 => {
                let body = self.cell("C", false, depth);
                self.declare(&format!("procedure P{n} (C : in out Cell) is begin {body} end P{n};"));
                format!("P{n} ({name});")
            }
            1 => format!(
                "declare C{n} : Cell renames {name}; begin {} end;",
                self.cell(&format!("C{n}"), aliased, depth)
            ),
            2 if aliased => {
                let body = self.cell(&format!("P{n}.all"), true, depth);
                format!("declare P{n} : constant Cell_Ref := {name}'Unchecked_Access; begin {body} end;")
            }
            3 => {
                let body = self.cell(name, aliased, depth);
                format!("declare procedure P{n} is begin {body} end P{n}; begin P{n}; end;")
            }
            8 => {
                let body = self.cell("C", false, depth);
                self.declare(&format!(
                    "generic C : in out Cell; procedure G{n}; procedure G{n} is begin {body} end G{n};"
                ));
                format!("declare procedure I{n} is new G{n} ({name}); begin I{n}; end;")
            }
            9 => self.closure(name, aliased, depth),
            10 => self.dispatch(name, aliased, depth),
            4..=7 if self.helpers > 0 => {
                self.helpers -= 1;
                if self.rng.bool() {
                    self.rendezvous(name, depth)
                } else {
                    self.nested_task(name, aliased, depth)
                }
            }
            _ => {
                let component = self.pick(&["A", "B"]);
                self.integer(&format!("{name}.{component}"), depth + 1)
            }
        }
    }

    /// Statements on a row that may be freed or replaced.
    fn allocated(&mut self, depth: u8) -> String {
        let statements = match self.rng.u8(..7) {
            0 => "Free (Q);".to_owned(),
            1 => "declare Old : Row_Ref := Q; begin Q := new Row (1 .. 1); Free (Old); end;".to_owned(),
            2 => "Q := new Row (1 .. 3);".to_owned(),
            3 => "Put (Integer'Image (Q'Length));".to_owned(),
            4 => format!(
                "declare L : Row_Ref := new Row (1 .. 1); begin {} Free (L); end;",
                self.cell("L (1)", true, depth)
            ),
            _ => self.cell("Q (1)", true, depth),
        };
        format!("begin {statements} exception when Constraint_Error => Put (\"null\"); end;")
    }

    /// Takes a helper, half of the times that one is left.
    fn takes_helper(&mut self) -> bool {
        let takes = self.helpers > 0 && self.rng.bool();
        self.helpers -= u8::from(takes);
        takes
    }

    fn closure(&mut self, name: &str, aliased: bool, depth: u8) -> String {
        let n = self.fresh();
        if self.takes_helper() {
            let (body, meanwhile) = (self.cell(name, aliased, depth), self.use_cell(name));
            return format!(
                "declare procedure P{n} is begin {body} end P{n}; type Code{n} is access procedure;
         task type T{n} (F : Code{n}); task body T{n} is begin F.all; end T{n}; W{n} : T{n} (P{n}'Access);
      begin {meanwhile} end;"
            );
        } else if self.rng.bool() {
            let body = self.cell("C", false, depth);
            self.declare(&format!(
                "procedure P{n} (C : in out Cell) is begin {body} end P{n}; F{n} : Action := P{n}'Access;"
            ));
            return format!("F{n} ({name});");
        }
        self.declare(&format!("procedure Apply{n} (F : access procedure) is begin F.all; end Apply{n};"));
        let body = self.cell(name, aliased, depth);
        format!("declare procedure P{n} is begin {body} end P{n}; begin Apply{n} (P{n}'Access); end;")
    }

    fn dispatch(&mut self, name: &str, aliased: bool, depth: u8) -> String {
        let n = self.fresh();
        let (declaration, statements) = if !self.takes_helper() {
            (String::new(), format!("Job'Class (J{n}).Run;"))
        } else if self.rng.bool() {
            self.declare(&format!(
                "task type T{n} (J : access Job'Class); task body T{n} is begin J.Run; end T{n};"
            ));
            (format!("W{n} : T{n} (J{n}'Access);"), self.use_cell(name))
        } else {
            self.declare(&format!(
                "task S{n} is entry E (J : Job'Class); end S{n};
   task body S{n} is begin select accept E (J : Job'Class) do J.Run; end E; or terminate; end select; end S{n};"
            ));
            let call = format!("begin S{n}.E (J{n}); exception when Tasking_Error => null; end;");
            (format!("task K{n}; task body K{n} is begin abort S{n}; end K{n};"), call + &self.use_cell(name))
        };
        let body = self.cell(name, aliased, depth);
        format!(
            "declare package K{n}s is type Kind is new Job with null record; procedure Run (J : Kind); end K{n}s;
         package body K{n}s is procedure Run (J : Kind) is begin {body} end Run; end K{n}s;
         J{n} : aliased K{n}s.Kind; {declaration}
      begin {statements} end;"
        )
    }

    fn use_cell(&mut self, name: &str) -> String {
        let to = (self.fresh() % 3 + 1).to_string();
        let statements = [
            "Set (IT, TO);",
            "Show (IT);",
            "IT.A := TO; IT.B := TO;",
            "IT.B := IT.A + TO;",
            "Put (Integer'Image (10 * IT.B + IT.A));",
        ];
        self.pick(&statements).replace("TO", &to).replace("IT", name)
    }

    fn nested_task(&mut self, name: &str, aliased: bool, depth: u8) -> String {
        let (n, meanwhile) = (self.fresh(), self.use_cell(name));
        let abort = if self.rng.u8(..5) == 0 { format!("abort W{n};") } else { String::new() };
        let worker = if self.rng.bool() {
            format!("task W{n}; task body W{n} is begin {} end W{n};", self.cell(name, aliased, depth))
        } else {
            let body = self.integer("D.all", depth);
            self.declare(&format!(
                "task type T{n}0 (D : access Integer); task body T{n}0 is begin {body} end T{n}0;"
            ));
            format!("W{n} : T{n}0 ({name}.A'Unchecked_Access);")
        };
        format!("declare {worker} begin {abort} {meanwhile} end;")
    }

    fn rendezvous(&mut self, name: &str, depth: u8) -> String {
        let (n, body) = (self.fresh(), self.cell("C", false, depth));
        let accept = |entry: &str, body: &str| {
            format!(
                "select accept {entry} (C : in out Cell; Back : out Ref) do {body} end {entry}; or terminate; end select;"
            )
        };
        let (mut killer, mut afterwards) = (String::new(), self.use_cell(name));
        let statements = match self.rng.u8(..7) {
            0 => accept("E", "requeue F;") + &accept("F", &body),
            1 => {
                let later = self.integer("Kept.all", 0);
                accept("E", "Kept := C.A'Unchecked_Access;") + &later
            }
            2 => {
                afterwards = format!("if Back /= null then {} end if;", self.integer("Back.all", 0));
                accept("E", "Back := Mine.A'Unchecked_Access;")
                    + &self.use_cell("Mine")
                    + &accept("F", "null;")
            }
            3 | 4 => {
                killer = format!("task K{n}; task body K{n} is begin abort S{n}; end K{n};");
                accept("E", &body)
            }
            _ => accept("E", &body),
        };
        self.declare(&format!(
            "task S{n} is entry E (C : in out Cell; Back : out Ref); entry F (C : in out Cell; Back : out Ref); end S{n};
   task body S{n} is Kept : Ref; Mine : Cell; begin {statements} end S{n};"
        ));
        format!(
            "declare Back : Ref; {killer} begin
         begin S{n}.E ({name}, Back); exception when Tasking_Error => null; end; {afterwards} end;"
        )
    }

    /// Statements that get to the aliased integer with this name in `depth` moves.
    fn integer(&mut self, name: &str, depth: u8) -> String {
        let n = self.fresh();
        let Some(depth) = depth.checked_sub(1) else {
            let statements = ["IT := TO;", "IT := IT + TO;", "Put (Integer'Image (IT));"];
            return self.pick(&statements).replace("TO", &(n % 3 + 1).to_string()).replace("IT", name);
        };
        let (declaration, alias) = [
            ("I# : Integer renames IT;", "I#"),
            ("P# : constant Ref := IT'Unchecked_Access;", "P#.all"),
            ("P# : constant Ref := Same (IT'Unchecked_Access);", "P#.all"),
            ("P# : Holder := (1, IT'Unchecked_Access);", "P#.Item.all"),
            (
                "type Box# is access Holder; P# : constant Box# := new Holder'(1, IT'Unchecked_Access);",
                "P#.Item.all",
            ),
            ("P# : array (1 .. 2) of Ref := (Y.B'Unchecked_Access, IT'Unchecked_Access);", "P# (2).all"),
        ][self.rng.usize(..6)];
        let number = |text: &str| text.replace('#', &n.to_string());
        format!(
            "declare {} begin {} end;",
            number(declaration).replace("IT", name),
            self.integer(&number(alias), depth)
        )
    }
}
