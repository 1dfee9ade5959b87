--  Under priority queuing, a later call of higher priority is served first.

pragma Queuing_Policy (Priority_Queuing);

with Ada.Text_IO; use Ada.Text_IO;
with System;

procedure Urgent_Call_Overtakes is
   task Server is
      entry Take (Number : Integer);
   end Server;

   task body Server is
   begin
      delay 0.010;
      if Take'Count = 2 then
         Put_Line ("both queued");
      end if;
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
      delay 0.005;
      Server.Take (2);
   end Urgent;
begin
   Server.Take (1);
end Urgent_Call_Overtakes;
