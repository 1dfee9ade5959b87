--  A running task may outlive its abort and see the flag, but it activates no
--  further task.

with Ada.Text_IO; use Ada.Text_IO;

procedure Abort_Stops_Task_At_Activation is
   Aborted : Boolean := False;
   pragma Atomic (Aborted);

   task Victim;

   task body Victim is
   begin
      if Aborted then
         Put_Line ("still running");
         declare
            task Child;

            task body Child is
            begin
               Put_Line ("child ran");
            end Child;
         begin
            null;
         end;
      end if;
   end Victim;
begin
   abort Victim;
   Aborted := True;
end Abort_Stops_Task_At_Activation;
