--  The package starts its client before the server is activated. The client's
--  call waits, and is served.

with Ada.Text_IO; use Ada.Text_IO;

procedure Call_Before_Activation is
   task Server is
      entry Ping;
   end Server;

   task body Server is
   begin
      accept Ping;
   end Server;

   package Early is
      task Client;
   end Early;

   package body Early is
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
   end Early;
begin
   null;
end Call_Before_Activation;
