--  Raising a queued caller's priority moves its call forward. The manual lets
--  the move be put off; the strict profile does not.

pragma Queuing_Policy (Priority_Queuing);

with Ada.Dynamic_Priorities; use Ada.Dynamic_Priorities;
with Ada.Text_IO; use Ada.Text_IO;
with System;

procedure Raised_Priority_Moves_Call_Forward is
   task Server is
      entry Join (1 .. 2) (Number : Integer);
      entry Take (Number : Integer);
   end Server;

   task Client;

   task body Server is
   begin
      for Place in 1 .. 2 loop
         accept Join (Place) (Number : Integer) do
            requeue Take;
         end Join;
      end loop;
      Set_Priority (System.Default_Priority + 1, Client'Identity);
      for Turn in 1 .. 2 loop
         accept Take (Number : Integer) do
            Put_Line ("call" & Integer'Image (Number));
         end Take;
      end loop;
   end Server;

   task body Client is
   begin
      Server.Join (2) (2);
   end Client;
begin
   Server.Join (1) (1);
end Raised_Priority_Moves_Call_Forward;
