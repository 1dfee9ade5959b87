--  An accept with an index out of range raises Constraint_Error in the server
--  alone. No caller is involved.

with Ada.Text_IO; use Ada.Text_IO;

procedure Family_Index_Checked_Before_Waiting is
   task Server is
      entry Slot (1 .. 2);
   end Server;

   task body Server is
   begin
      for Index in reverse 2 .. 3 loop
         begin
            accept Slot (Index);
         exception
            when Constraint_Error =>
               Put_Line ("bad index");
         end;
      end loop;
   end Server;
begin
   Server.Slot (2);
   Put_Line ("served");
end Family_Index_Checked_Before_Waiting;
