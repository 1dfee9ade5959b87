//! Small random programs in which tasks get at the same memory by different routes.
//!
//! A program has two or three actors. Each starts from an object, hands it on a few times (as a parameter, a
//! renaming, a pointer, a discriminant, an entry's parameter, a generic formal, within a closure or a tagged
//! type's scope), and then reads or writes it. Whatever is read is
//! printed. Some programs keep a pointer for too long, and are erroneous.

mod routes;

use fastrand::Rng;

const PRELUDE: &str = "
   type Cell is limited record A, B : aliased Integer := 0; end record;
   type Row is array (Positive range <>) of aliased Cell;
   subtype Two is Row (5 .. 6);
   type Ref is access all Integer;
   type Cell_Ref is access all Cell;
   type Holder is record Count : Integer := 0; Item : Ref; end record;
   type Numbers is array (Positive range <>) of Integer;
   subtype Front is Numbers (1 .. 2);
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
   type Links is array (Positive range <>) of Ref;
   procedure Sum (Items : Numbers) is begin Put (Integer'Image (10 * Items (Items'First) + Items (Items'Last))); end Sum;
   procedure Mark (Items : in out Front; Position : Size) is begin Items (Position) := 3; end Mark;
   function Last_Of (Items : Links) return Ref is (Items (Items'Last));
   function Same (P : Ref) return Ref is begin return P; end Same;";

/// The theme in which only one actor has the object at first.
const PRIVATE: u8 = 9;

/// The program with this number.
pub fn program(seed: u64) -> String {
    let mut writer = Writer { rng: Rng::with_seed(seed), outer: String::new(), serial: 0, helpers: 0 };
    let theme = writer.rng.u8(..12).min(PRIVATE);
    let tasks = if theme == PRIVATE {
        writer.helpers = 2;
        "task T1; task body T1 is begin null; end T1;".to_owned()
    } else if writer.rng.u8(..5) == 0 {
        let like = writer.actor(theme, "Id");
        let objects = writer
            .pick(&["T1 : T (1); T2 : T (2);", "Both : array (1 .. 2) of T (1); T1 : T renames Both (1);"]);
        format!("task type T (Id : Size); task body T is begin {like} end T; {objects}")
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
            _ => {
                self.helpers -= 1;
                let body = match self.rng.u8(..4) {
                    0 | 1 => self.rendezvous("Own", depth / 2),
                    2 => self.dispatch("Own", true, depth / 2),
                    _ => self.cell("Own", true, depth + 1),
                };
                format!("declare Own : aliased Cell; begin {body} Show (Own); end;")
            }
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
                "Sum (N (1 .. 2));",
                "Sum (N (2) & ID);",
                "Mark (N (1 .. 2), ID);",
                "Put (Integer'Image (10 * Front (N (2 .. 3)) (2) + Front (N (2 .. 3)) (2)));",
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
}
