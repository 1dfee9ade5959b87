--  A requeued call keeps its parameters, with the changes that the first body
--  made, and returns after the second body.

with Ada.Text_IO; use Ada.Text_IO;

procedure Requeue_Keeps_Parameters is
   Value : Integer := 1;

   task Server is
      entry First (Item : in out Integer);
      entry Second (Item : in out Integer);
   end Server;

   task body Server is
   begin
      accept First (Item : in out Integer) do
         Item := Item + 1;
         requeue Second;
      end First;
      accept Second (Item : in out Integer) do
         Item := 10 * Item;
      end Second;
   end Server;
begin
   Server.First (Value);
   Put_Line ("value" & Integer'Image (Value));
end Requeue_Keeps_Parameters;
