--  After the rendezvous the two tasks run independently, so either may write
--  last.

with Ada.Text_IO; use Ada.Text_IO;

procedure Either_Side_Goes_On_First is
   Last : Character := '?';
   pragma Atomic (Last);
begin
   declare
      task Server is
         entry Ping;
      end Server;

      task body Server is
      begin
         accept Ping;
         Last := 'S';
      end Server;
   begin
      Server.Ping;
      Last := 'C';
   end;
   Put_Line ("last " & Last);
end Either_Side_Goes_On_First;
