--  Accepts for different entries may nest. Both callers are held, so the
--  server can pass a value from one to the other.

with Ada.Text_IO; use Ada.Text_IO;

procedure Nested_Accepts is
   Received : Integer := 0;

   task Server is
      entry Send (Item : Integer);
      entry Receive (Copy : out Integer);
   end Server;

   task body Server is
   begin
      accept Send (Item : Integer) do
         accept Receive (Copy : out Integer) do
            Copy := Item;
         end Receive;
      end Send;
   end Server;

   task Sender;

   task body Sender is
   begin
      Server.Send (7);
   end Sender;
begin
   Server.Receive (Received);
   Put_Line ("received" & Integer'Image (Received));
end Nested_Accepts;
