--  A call may be requeued on a family member that takes no parameters. Its
--  result still comes back at the end.

with Ada.Text_IO; use Ada.Text_IO;

procedure Requeue_To_Entry_Without_Parameters is
   Value : Integer := 1;

   task Server is
      entry Change (Item : in out Integer);
      entry Park (1 .. 2);
   end Server;

   task body Server is
   begin
      accept Change (Item : in out Integer) do
         Item := 2;
         requeue Park (Item);
      end Change;
      accept Park (2);
   end Server;
begin
   Server.Change (Value);
   Put_Line ("value" & Integer'Image (Value));
end Requeue_To_Entry_Without_Parameters;
