--  A common mistake. If the server is late, the timed call gives up, and the
--  accept then waits for ever.

with Ada.Text_IO; use Ada.Text_IO;

procedure Timeout_Strands_Acceptor is
   task Server is
      entry Ping;
   end Server;

   task body Server is
   begin
      accept Ping;
   end Server;
begin
   select
      Server.Ping;
      Put_Line ("served");
   or
      delay 1.0;
      Put_Line ("timed out");
   end select;
end Timeout_Strands_Acceptor;
