//! The ways in which an actor hands an object on before it is used.

use super::Writer;

impl Writer {
    /// Statements that get to the cell with this name in `depth` moves.
    pub fn cell(&mut self, name: &str, aliased: bool, depth: u8) -> String {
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
         task type Kind{n} (F : Code{n}); task body Kind{n} is begin F.all; end Kind{n}; W{n} : Kind{n} (P{n}'Access);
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

    pub fn dispatch(&mut self, name: &str, aliased: bool, depth: u8) -> String {
        let n = self.fresh();
        let (declaration, statements) = if !self.takes_helper() {
            (String::new(), format!("Job'Class (J{n}).Run;"))
        } else if self.rng.bool() {
            self.declare(&format!(
                "task type Kind{n} (J : access Job'Class); task body Kind{n} is begin J.Run; end Kind{n};"
            ));
            (format!("W{n} : Kind{n} (J{n}'Access);"), self.use_cell(name))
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
                "task type Kind{n} (D : access Integer); task body Kind{n} is begin {body} end Kind{n};"
            ));
            format!("W{n} : Kind{n} ({name}.A'Unchecked_Access);")
        };
        format!("declare {worker} begin {abort} {meanwhile} end;")
    }

    pub fn rendezvous(&mut self, name: &str, depth: u8) -> String {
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
    pub fn integer(&mut self, name: &str, depth: u8) -> String {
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
            ("P# : constant Ref := Last_Of ((null, IT'Unchecked_Access));", "P#.all"),
            ("L# : Links := (1 => IT'Unchecked_Access); P# : constant Ref := Last_Of (L#);", "P#.all"),
        ][self.rng.usize(..8)];
        let number = |text: &str| text.replace('#', &n.to_string());
        format!(
            "declare {} begin {} end;",
            number(declaration).replace("IT", name),
            self.integer(&number(alias), depth)
        )
    }
}
