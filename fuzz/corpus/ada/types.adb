procedure M is
type I is range 0 .. 9;
type B is mod 8;
type F is digits 6 range 0.0 .. 1.0;
type C is ('a', 'b', Z);
type W is array (I range <>) of C;
type G is array (C, 1 .. 2) of B;
type N is new W (1 .. 2);
type R (D : I := 1; K : C := Z) is record
S : W (1 .. D) := (others => 'a');
case K is when Z => X : F; when others => null; end case;
end record;
type P is access all R;
subtype Q is P (1, Z);
U : aliased R := (2, Z, "ab", X => 0.5);
V : Q := new R'(D => 1, K => Z, others => <>);
H : G := (Z => (1, 2), others => (others => 0));
Y : C renames U.S (1);
begin
V := U'Access;
V.S (1 .. 1) := W (N'("ba")) (2 .. 2) & Y;
H (Y, H'Last (2)) := not (B'Succ (B (V.D)) ** 2);
U.X := F'Max (0.1, F (Duration'Small * 2));
for E of reverse U.S loop E := C'Val (I'Pos (3) mod 2); end loop;
end M;
