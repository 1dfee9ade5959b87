--  A second requeue, with abort, takes the shield away. The deadline has
--  passed meanwhile, so the call times out.

with Ada.Text_IO; use Ada.Text_IO;

procedure Requeue_With_Abort_Ends_Shield is
   task Server is
      entry First;
      entry Second;
      entry Third;
      entry Stop;
   end Server;

   task body Server is
   begin
      select
         accept First do
            Put_Line ("requeued");
            requeue Second;
         end First;
         delay 0.010;
         accept Second do
            requeue Third with abort;
         end Second;
         accept Stop;
      or
         accept Stop;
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
   Server.Stop;
end Requeue_With_Abort_Ends_Shield;
