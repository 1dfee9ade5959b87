--  Under priority queuing, a select takes the alternative with the most urgent
--  call, wherever it is written.

pragma Queuing_Policy (Priority_Queuing);

with Ada.Text_IO; use Ada.Text_IO;
with System;

procedure Select_Takes_Most_Urgent_Call is
   task Server is
      entry Left;
      entry Right;
   end Server;

   task body Server is
   begin
      delay 0.005;
      if Left'Count + Right'Count = 2 then
         Put_Line ("both queued");
      end if;
      select
         accept Left;
         Put_Line ("left");
         accept Right;
      or
         accept Right;
         Put_Line ("right");
         accept Left;
      end select;
   end Server;

   task Urgent is
      pragma Priority (System.Default_Priority + 1);
   end Urgent;

   task body Urgent is
   begin
      Server.Right;
   end Urgent;
begin
   Server.Left;
end Select_Takes_Most_Urgent_Call;
