--  The caller is aborted during the rendezvous, so a requeue with abort
--  cancels its call.

with Ada.Text_IO; use Ada.Text_IO;

procedure Requeue_With_Abort_Of_Aborted_Caller is
   task Server is
      entry First;
      entry Second;
   end Server;

   task Client;

   task body Server is
   begin
      accept First do
         abort Client;
         requeue Second with abort;
      end First;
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
   end Client;
begin
   null;
end Requeue_With_Abort_Of_Aborted_Caller;
