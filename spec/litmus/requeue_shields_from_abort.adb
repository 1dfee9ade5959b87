--  After a requeue without abort, aborting the caller leaves its call in the
--  queue.

with Ada.Text_IO; use Ada.Text_IO;

procedure Requeue_Shields_From_Abort is
   task Server is
      entry First;
      entry Second;
   end Server;

   task Client;

   task body Server is
   begin
      accept First do
         requeue Second;
      end First;
      abort Client;
      delay 0.002;
      select
         accept Second;
         Put_Line ("accepted");
      else
         Put_Line ("gone");
      end select;
   end Server;

   task body Client is
   begin
      Server.First;
      Put_Line ("client went on");
   end Client;
begin
   null;
end Requeue_Shields_From_Abort;
