--  A task that completes with calls in its queues gives each caller
--  Tasking_Error.

with Ada.Text_IO; use Ada.Text_IO;

procedure Completion_Fails_Queued_Callers is
   Left_Failed, Right_Failed : Boolean := False;

   task Server is
      entry Left;
      entry Right;
   end Server;

   task body Server is
   begin
      delay 0.005;
   end Server;
begin
   declare
      task Client;

      task body Client is
      begin
         Server.Right;
      exception
         when Tasking_Error =>
            Right_Failed := True;
      end Client;
   begin
      Server.Left;
   exception
      when Tasking_Error =>
         Left_Failed := True;
   end;
   Put_Line ("both failed " & Boolean'Image (Left_Failed and Right_Failed));
end Completion_Fails_Queued_Callers;
