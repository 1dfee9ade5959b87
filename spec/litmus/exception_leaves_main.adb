--  An exception from an accept body ends the server silently, and ends the
--  main program as unhandled.

with Ada.Text_IO; use Ada.Text_IO;

procedure Exception_Leaves_Main is
   Failure : exception;

   task Server is
      entry Ping;
   end Server;

   task body Server is
   begin
      accept Ping do
         raise Failure;
      end Ping;
   end Server;
begin
   Server.Ping;
   Put_Line ("served");
end Exception_Leaves_Main;
