--  Leaving a block ends the server that depends on it, and no other.

with Ada.Text_IO; use Ada.Text_IO;

procedure Terminate_Only_Inner_Master is
   task type Server is
      entry Ping;
   end Server;

   task body Server is
   begin
      loop
         select
            accept Ping;
         or
            terminate;
         end select;
      end loop;
   end Server;

   Outer : Server;
begin
   declare
      Inner : Server;
   begin
      null;
   end;
   Outer.Ping;
   Put_Line ("served");
end Terminate_Only_Inner_Master;
