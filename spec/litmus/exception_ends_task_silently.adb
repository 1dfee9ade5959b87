--  An exception that leaves a task body completes the task and goes no
--  further. A caller sees only Tasking_Error.

with Ada.Text_IO; use Ada.Text_IO;

procedure Exception_Ends_Task_Silently is
   Failure : exception;

   task Server is
      entry Ping;
   end Server;

   task body Server is
   begin
      raise Failure;
   end Server;
begin
   Server.Ping;
exception
   when Tasking_Error =>
      Put_Line ("Tasking_Error");
   when Failure =>
      Put_Line ("Failure");
end Exception_Ends_Task_Silently;
