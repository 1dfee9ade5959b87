--  A call that ends in an exception does not copy its scalar parameters back.

with Ada.Text_IO; use Ada.Text_IO;

procedure Exception_Skips_Copy_Back is
   Failure : exception;
   Value : Integer := 1;

   task Server is
      entry Change (Item : in out Integer);
   end Server;

   task body Server is
   begin
      accept Change (Item : in out Integer) do
         Item := 2;
         raise Failure;
      end Change;
   end Server;
begin
   Server.Change (Value);
exception
   when Failure =>
      Put_Line ("value" & Integer'Image (Value));
end Exception_Skips_Copy_Back;
