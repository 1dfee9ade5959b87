--  While a timed call waits on a closed entry its caller is still active, so
--  the server stays and the call times out.

with Ada.Text_IO; use Ada.Text_IO;

procedure Pending_Timed_Call_Holds_Off_Terminate is
   task Server is
      entry Ping;
      entry Closed;
   end Server;

   task body Server is
   begin
      select
         accept Ping;
      or
         terminate;
      end select;
   end Server;

   task Client;

   task body Client is
   begin
      select
         Server.Closed;
      or
         delay 0.005;
         Put_Line ("timed out");
      end select;
   exception
      when Tasking_Error =>
         Put_Line ("Tasking_Error");
   end Client;
begin
   null;
end Pending_Timed_Call_Holds_Off_Terminate;
