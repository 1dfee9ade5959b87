--  A conditional call that is requeued with abort on a closed entry is refused
--  after all. Only the manual's brief queuing lets the next accept catch it.

with Ada.Text_IO; use Ada.Text_IO;

procedure Requeue_With_Abort_Cancels_Conditional_Call is
   task Server is
      entry First;
      entry Second;
   end Server;

   task body Server is
   begin
      select
         accept First do
            Put_Line ("requeued");
            requeue Second with abort;
         end First;
      or
         terminate;
      end select;
      select
         accept Second;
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
end Requeue_With_Abort_Cancels_Conditional_Call;
