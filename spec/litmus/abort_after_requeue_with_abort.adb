--  A call that was requeued with abort is cancelled like any other when its
--  caller is aborted.

with Ada.Text_IO; use Ada.Text_IO;

procedure Abort_After_Requeue_With_Abort is
   task Server is
      entry First;
      entry Second;
   end Server;

   task Client;

   task body Server is
   begin
      accept First do
         requeue Second with abort;
      end First;
      abort Client;
      Put_Line ("queued" & Integer'Image (Second'Count));
   end Server;

   task body Client is
   begin
      Server.First;
   end Client;
begin
   null;
end Abort_After_Requeue_With_Abort;
