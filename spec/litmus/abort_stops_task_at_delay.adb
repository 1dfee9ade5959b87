--  A running task may outlive its abort and see the flag, but it does not get
--  past a delay statement, even one of zero.

with Ada.Text_IO; use Ada.Text_IO;

procedure Abort_Stops_Task_At_Delay is
   Aborted : Boolean := False;
   pragma Atomic (Aborted);

   task Victim;

   task body Victim is
   begin
      if Aborted then
         Put_Line ("still running");
         delay 0.0;
         Put_Line ("past the delay");
      end if;
   end Victim;
begin
   abort Victim;
   Aborted := True;
end Abort_Stops_Task_At_Delay;
