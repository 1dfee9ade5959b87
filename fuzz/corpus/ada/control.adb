procedure M is
E : exception;
L : constant := 2 ** 3;
function "+" (A : Boolean; B : Integer := L) return Integer is (if A then B else raise E with "m");
procedure S (X : out Integer; Y : access Integer := null);
procedure S (X : out Integer; Y : access Integer := null) is begin X := Y.all; end S;
function T (A, B : Integer) return Boolean renames "<";
N : Natural := True + 1;
begin
O : while N in 1 .. 3 | L and then T (N, B => 2) loop
declare K : constant String := N'Image; begin
exit O when (for some J in K'Range => K (J) = '1');
goto Z;
end;
case N is when 0 => S (N); when others => N := (case N is when 1 => 2, when others => M.N); end case;
<<Z>> pragma Assert (N /= 0, "n");
end loop O;
exception when X : E | Constraint_Error => return;
end M;
