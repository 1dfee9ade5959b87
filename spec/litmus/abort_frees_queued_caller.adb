--  Aborting a caller that waits in a queue cancels its call, so the caller can
--  end.

with Ada.Text_IO; use Ada.Text_IO;

procedure Abort_Frees_Queued_Caller is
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
         Server.Closed;
         Put_Line ("client went on");
      end Client;
   begin
      delay 0.002;
      abort Client;
   end;
   Put_Line ("left");
   Server.Stop;
end Abort_Frees_Queued_Caller;
