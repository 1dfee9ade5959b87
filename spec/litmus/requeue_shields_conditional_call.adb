--  After a requeue without abort, even a conditional call waits in the queue.

with Ada.Text_IO; use Ada.Text_IO;

procedure Requeue_Shields_Conditional_Call is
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
         delay 0.002;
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
   delay 0.005;
   select
      Server.First;
      Put_Line ("served");
   else
      Put_Line ("refused");
   end select;
end Requeue_Shields_Conditional_Call;
