--  An allocated task depends on the master of its access type, so leaving the
--  block that allocates it does not end it.

with Ada.Text_IO; use Ada.Text_IO;

procedure Allocated_Task_Outlives_Block is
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

   type Server_Access is access Server;
   Handle : Server_Access;
begin
   declare
      Created : constant Server_Access := new Server;
   begin
      Handle := Created;
   end;
   Handle.Ping;
   Put_Line ("served");
end Allocated_Task_Outlives_Block;
