--  Once the server has seen the client's call in the queue, a later call
--  cannot overtake it.

with Ada.Text_IO; use Ada.Text_IO;

procedure Oldest_Call_First is
   task Server is
      entry Go;
      entry Take (Number : Integer);
   end Server;

   task body Server is
   begin
      delay 0.005;
      Put_Line ("queued" & Integer'Image (Take'Count));
      accept Go;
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
      Server.Take (1);
   end Client;
begin
   Server.Go;
   Server.Take (2);
end Oldest_Call_First;
