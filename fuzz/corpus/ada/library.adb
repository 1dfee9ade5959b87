pragma Queuing_Policy (Priority_Queuing);
with Ada.Text_IO, Ada.Real_Time; use Ada.Text_IO, Ada.Real_Time;
procedure M is
package I is new Integer_IO (Natural);
package E is new Enumeration_IO (Boolean);
begin
I.Put (1, Width => 2);
E.Put (True);
delay until Clock + Milliseconds (1);
Put_Line ("a" & Duration'Image (1.5));
end M;
