--  The server is aborted just as its accept body ends. The caller is served or
--  gets Tasking_Error, and does not hang.

with Ada.Text_IO; use Ada.Text_IO;

procedure Abort_Races_End_Of_Body is
   task Server is
      entry Ping;
   end Server;

   task body Server is
   begin
      accept Ping do
         delay 0.002;
      end Ping;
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
end Abort_Races_End_Of_Body;
