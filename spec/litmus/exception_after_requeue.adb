--  An exception in the body that serves a requeued call reaches the original
--  caller.

with Ada.Text_IO; use Ada.Text_IO;

procedure Exception_After_Requeue is
   Failure : exception;

   task Server is
      entry First;
      entry Second;
   end Server;

   task body Server is
   begin
      accept First do
         requeue Second;
      end First;
      accept Second do
         raise Failure;
      end Second;
   end Server;
begin
   Server.First;
   Put_Line ("served");
exception
   when Failure =>
      Put_Line ("raised");
end Exception_After_Requeue;
