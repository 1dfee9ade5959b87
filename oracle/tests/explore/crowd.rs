//! Random programs aimed at the reduction's own assumptions: arrays of like tasks that print, share variables,
//! call each other's entries, and may go on for ever. `rendez generate` makes none of those.

use fastrand::Rng;

pub fn program(seed: u64) -> String {
    let rng = &mut Rng::with_seed(seed);
    let endless = rng.u8(..4) == 0;
    let mut body = |statement: fn(&mut Rng) -> String| {
        let statements: String = (0..rng.usize(1..=3)).map(|_| statement(rng) + "\n").collect();
        if endless && rng.bool() { format!("loop\n{statements}delay 0.0; end loop;") } else { statements }
    };
    let (server, client, main) = (body(server), body(client), main(rng));
    let handler = *rng.choice(&["", "exception when Tasking_Error => Servers (Other).F;"]).unwrap();
    // Text printed in a loop would leave too many outcomes to compare.
    let say = if endless { "null;" } else { "Ada.Text_IO.Put_Line (Text);" };
    format!(
        "with Ada.Text_IO;
         procedure Crowd is
            X : Integer := 0 with Atomic;
            procedure Say (Text : String) is begin {say} end Say;
            task type Server is entry E; entry F; end Server;
            Servers : array (1 .. 2) of Server;
            task type Client (Own, Other : Integer);
            task body Server is begin {server} end Server;
            task body Client is begin {client} {handler} end Client;
            A : Client (1, 2);
            B : Client (2, 1);
         begin {main} end Crowd;"
    )
}

fn pick(rng: &mut Rng, choices: &[&str]) -> String {
    let (entry, server) = (rng.choice(["E", "E", "F"]).unwrap(), rng.choice(["Own", "Other"]).unwrap());
    rng.choice(choices)
        .unwrap()
        .replace("CALL", "Servers (WHO).ENTRY")
        .replace("WHO", server)
        .replace("ENTRY", entry)
}

fn server(rng: &mut Rng) -> String {
    let choices = [
        "accept ENTRY;",
        "accept ENTRY;",
        "accept ENTRY;",
        "accept ENTRY;",
        "accept ENTRY do X := 1; end;",
        "accept ENTRY do raise Program_Error; end;",
        "accept E do requeue F with abort; end;",
        "select accept E; or accept F; Say (\"f\"); or terminate; end select;",
        "select accept ENTRY; else Say (\"else\"); end select;",
        "select accept ENTRY; or delay 1.0; X := 2; end select;",
        "if ENTRY'Count > 0 then Say (\"queued\"); end if;",
    ];
    pick(rng, &choices)
}

fn client(rng: &mut Rng) -> String {
    let choices = [
        "CALL;",
        "CALL;",
        "CALL;",
        "CALL; Say (Integer'Image (Own));",
        "select CALL; else Say (\"refused\"); end select;",
        "select CALL; or delay 1.0; Say (\"late\"); end select;",
        "X := Own;",
        "if X = Other then CALL; end if;",
        "pragma Assert (X /= Other);",
        "if not Servers (WHO)'Callable then Say (\"gone\"); end if;",
        "delay 1.0;",
    ];
    pick(rng, &choices)
}

fn main(rng: &mut Rng) -> String {
    let choices = [
        "null;",
        "null;",
        "null;",
        "Say (Integer'Image (X));",
        "Servers (1).ENTRY;",
        "abort Servers (1);",
        "Say (Boolean'Image (Servers (2)'Terminated));",
    ];
    pick(rng, &choices)
}
