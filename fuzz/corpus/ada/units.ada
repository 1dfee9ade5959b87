package P is
type T (<>) is private;
C : constant T;
function F (X : T) return Integer;
private
type T is new Integer;
C : constant T := 1;
end P;
package body P is
function F (X : T) return Integer is separate;
begin null; end P;
separate (P) function F (X : T) return Integer is begin return Integer (X); end F;
package P.Q is task K; type D is new T; end P.Q;
package body P.Q is task body K is begin null; end K; end P.Q;
with P.Q; use P;
procedure M is
package R renames P.Q;
use type R.D;
X : Integer := F (C);
begin null; end M;
