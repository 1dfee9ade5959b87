--  A running task may outlive its abort and see the flag, but it does not
--  start a select, even one that would not block.

with Ada.Text_IO; use Ada.Text_IO;

procedure Abort_Stops_Task_At_Select is
   Aborted : Boolean := False;
   pragma Atomic (Aborted);

   task Victim is
      entry Unused;
   end Victim;

   task body Victim is
   begin
      if Aborted then
         Put_Line ("still running");
         select
            accept Unused;
         else
            Put_Line ("else");
         end select;
      end if;
   end Victim;
begin
   abort Victim;
   Aborted := True;
end Abort_Stops_Task_At_Select;
