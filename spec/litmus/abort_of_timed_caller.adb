--  A timed call that is cancelled by an abort does not run its delay branch.

with Ada.Text_IO; use Ada.Text_IO;

procedure Abort_Of_Timed_Caller is
   task Server is
      entry Closed;
      entry Stop;
   end Server;

   task body Server is
   begin
      accept Stop;
   end Server;
begin
   declare
      task Client;

      task body Client is
      begin
         select
            Server.Closed;
         or
            delay 0.1;
            Put_Line ("timed out");
         end select;
      end Client;
   begin
      delay 0.002;
      abort Client;
   end;
   Server.Stop;
end Abort_Of_Timed_Caller;
