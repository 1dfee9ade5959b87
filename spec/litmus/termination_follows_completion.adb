--  Tasking_Error shows that a task has completed. It may not have terminated
--  yet.

with Ada.Text_IO; use Ada.Text_IO;

procedure Termination_Follows_Completion is
   task Server is
      entry Ping;
   end Server;

   task body Server is
   begin
      null;
   end Server;
begin
   Server.Ping;
exception
   when Tasking_Error =>
      Put_Line ("callable " & Boolean'Image (Server'Callable));
      Put_Line ("terminated " & Boolean'Image (Server'Terminated));
end Termination_Follows_Completion;
