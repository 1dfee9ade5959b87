--  Under the default policy an urgent caller waits its turn. The requeues fix
--  the order of arrival.

with Ada.Text_IO; use Ada.Text_IO;
with System;

procedure Fifo_Ignores_Priority is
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

   task Urgent is
      pragma Priority (System.Default_Priority + 1);
   end Urgent;

   task body Urgent is
   begin
      Server.Join (2) (2);
   end Urgent;
begin
   Server.Join (1) (1);
end Fifo_Ignores_Priority;
