--  The shorter delay ends first only if its task is punctual: nothing limits
--  how late a task may wake.

with Ada.Text_IO; use Ada.Text_IO;

procedure Delays_Do_Not_Order_Tasks is
   Last : Character := '?';
   pragma Atomic (Last);
begin
   declare
      task Quick;

      task body Quick is
      begin
         delay 0.002;
         Last := 'Q';
      end Quick;
   begin
      delay 0.010;
      Last := 'S';
   end;
   Put_Line ("last " & Last);
end Delays_Do_Not_Order_Tasks;
