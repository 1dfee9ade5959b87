--  Calls made at the same moment reach the queue in either order.

with Ada.Text_IO; use Ada.Text_IO;

procedure Concurrent_Calls_Either_Order is
   task Server is
      entry Take (Number : Integer);
   end Server;

   task body Server is
   begin
      delay 0.005;
      for Turn in 1 .. 2 loop
         accept Take (Number : Integer) do
            Put_Line ("call" & Integer'Image (Number));
         end Take;
      end loop;
   end Server;

   task Client;

   task body Client is
   begin
      delay 0.002;
      Server.Take (1);
   end Client;
begin
   delay 0.002;
   Server.Take (2);
end Concurrent_Calls_Either_Order;
