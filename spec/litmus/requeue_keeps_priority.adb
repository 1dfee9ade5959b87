--  A requeued call keeps its priority, so the urgent call is served first
--  although it is requeued second.

pragma Queuing_Policy (Priority_Queuing);

with Ada.Text_IO; use Ada.Text_IO;
with System;

procedure Requeue_Keeps_Priority is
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
end Requeue_Keeps_Priority;
