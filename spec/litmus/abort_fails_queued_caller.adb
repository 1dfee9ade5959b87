--  Aborting a task gives Tasking_Error to the caller in its queue.

with Ada.Text_IO; use Ada.Text_IO;

procedure Abort_Fails_Queued_Caller is
   task Server is
      entry Ping;
      entry Unused;
   end Server;

   task body Server is
   begin
      accept Unused;
   end Server;

   task Client;

   task body Client is
   begin
      Server.Ping;
      Put_Line ("served");
   exception
      when Tasking_Error =>
         Put_Line ("Tasking_Error");
   end Client;
begin
   delay 0.002;
   abort Server;
end Abort_Fails_Queued_Caller;
