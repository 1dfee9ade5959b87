--  After a requeue without abort, a timed call can no longer time out.

with Ada.Text_IO; use Ada.Text_IO;

procedure Requeue_Shields_Timed_Call is
   task Server is
      entry First;
      entry Second;
   end Server;

   task body Server is
   begin
      select
         accept First do
            Put_Line ("requeued");
            requeue Second;
         end First;
         delay 0.010;
         select
            accept Second;
         or
            terminate;
         end select;
      or
         terminate;
      end select;
   end Server;
begin
   select
      Server.First;
      Put_Line ("served");
   or
      delay 0.005;
      Put_Line ("timed out");
   end select;
end Requeue_Shields_Timed_Call;
