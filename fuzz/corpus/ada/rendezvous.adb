procedure M is
type K is (Lo, Hi);
task type T (D : Integer := 1) is
entry E (N : in out Integer);
entry F (K) (S : String := "s");
entry G;
pragma Priority (D);
end T;
type A is access T;
X : T;
P : A := new T (2);
V : Integer := 0;
task body T is
begin
loop select
when E'Count > D => accept E (N : in out Integer) do N := 1; requeue G with abort; end E;
or accept F (Hi) (S : String := "s") do return; end F;
or delay 1.0; exit;
end select; end loop;
select accept G; or terminate; end select;
end T;
procedure R (N : in out Integer) renames P.E;
begin
select X.E (V); or delay 0.5; end select;
select P.F (Lo); else null; end select;
if X'Terminated then abort X, P.all; end if;
R (V);
exception when Tasking_Error => raise;
end M;
