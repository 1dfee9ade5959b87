--  A running task may outlive its abort and see the flag, but it makes no
--  further entry call.

with Ada.Text_IO; use Ada.Text_IO;

procedure Abort_Stops_Task_At_Call is
   Aborted : Boolean := False;
   pragma Atomic (Aborted);

   task Server is
      entry Ping;
   end Server;

   task body Server is
   begin
      select
         accept Ping do
            Put_Line ("body ran");
         end Ping;
      or
         terminate;
      end select;
   end Server;

   task Victim;

   task body Victim is
   begin
      if Aborted then
         Put_Line ("still running");
         Server.Ping;
      end if;
   end Victim;
begin
   abort Victim;
   Aborted := True;
end Abort_Stops_Task_At_Call;
