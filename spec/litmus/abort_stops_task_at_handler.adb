--  A running task may outlive its abort and see the flag, but it does not
--  enter an exception handler.

with Ada.Text_IO; use Ada.Text_IO;

procedure Abort_Stops_Task_At_Handler is
   Aborted : Boolean := False;
   pragma Atomic (Aborted);
   Failure : exception;

   task Victim;

   task body Victim is
   begin
      if Aborted then
         Put_Line ("still running");
         raise Failure;
      end if;
   exception
      when Failure =>
         Put_Line ("handler ran");
   end Victim;
begin
   abort Victim;
   Aborted := True;
end Abort_Stops_Task_At_Handler;
