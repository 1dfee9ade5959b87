--  A call that is requeued on its own entry goes behind a call that is already
--  waiting there.

with Ada.Text_IO; use Ada.Text_IO;

procedure Requeue_Goes_To_Back_Of_Queue is
   task Server is
      entry Join (Number : Integer);
      entry Take (Number : Integer);
   end Server;

   task body Server is
   begin
      accept Take (Number : Integer) do
         accept Join (Number : Integer) do
            requeue Take;
         end Join;
         requeue Take;
      end Take;
      for Turn in 1 .. 2 loop
         accept Take (Number : Integer) do
            Put_Line ("call" & Integer'Image (Number));
         end Take;
      end loop;
   end Server;

   task Client;

   task body Client is
   begin
      Server.Join (2);
   end Client;
begin
   Server.Take (1);
end Requeue_Goes_To_Back_Of_Queue;
