--  The call is requeued with abort at 10 ms and keeps its expiry at 20 ms, so
--  it has gone when the server comes at 25 ms.

with Ada.Text_IO; use Ada.Text_IO;

procedure Requeue_With_Abort_Keeps_Expiry is
   task Server is
      entry First;
      entry Second;
   end Server;

   task body Server is
   begin
      delay 0.010;
      select
         accept First do
            Put_Line ("requeued");
            requeue Second with abort;
         end First;
      or
         terminate;
      end select;
      delay 0.015;
      select
         accept Second do
            Put_Line ("body ran");
         end Second;
      or
         terminate;
      end select;
   end Server;
begin
   select
      Server.First;
      Put_Line ("served");
   or
      delay 0.020;
      Put_Line ("timed out");
   end select;
end Requeue_With_Abort_Keeps_Expiry;
