--  An exception that the accept body handles itself does not reach the caller.

with Ada.Text_IO; use Ada.Text_IO;

procedure Exception_Handled_In_Body is
   Failure : exception;

   task Server is
      entry Ping;
   end Server;

   task body Server is
   begin
      accept Ping do
         raise Failure;
      exception
         when Failure =>
            Put_Line ("handled");
      end Ping;
   end Server;
begin
   Server.Ping;
   Put_Line ("served");
end Exception_Handled_In_Body;
