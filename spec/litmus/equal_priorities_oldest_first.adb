--  Under priority queuing, calls of equal priority are served in order of
--  arrival. The requeues fix that order.

pragma Queuing_Policy (Priority_Queuing);

with Ada.Text_IO; use Ada.Text_IO;

procedure Equal_Priorities_Oldest_First is
   task Server is
      entry Join (1 .. 2) (Number : Integer);
      entry Take (Number : Integer);
   end Server;

   task body Server is
   begin
      for Place in 1 .. 2 loop
         accept Join (Place) (Number : Integer) do
            requeue Take;
         end Join;
      end loop;
      for Turn in 1 .. 2 loop
         accept Take (Number : Integer) do
            Put_Line ("call" & Integer'Image (Number));
         end Take;
      end loop;
   end Server;

   task Client;

   task body Client is
   begin
      Server.Join (2) (2);
   end Client;
begin
   Server.Join (1) (1);
end Equal_Priorities_Oldest_First;
