--  A task that has not completed is callable and not terminated.

with Ada.Text_IO; use Ada.Text_IO;

procedure Waiting_Task_Is_Callable is
   task Server is
      entry Stop;
   end Server;

   task body Server is
   begin
      accept Stop;
   end Server;
begin
   Put_Line ("callable " & Boolean'Image (Server'Callable));
   Put_Line ("terminated " & Boolean'Image (Server'Terminated));
   Server.Stop;
end Waiting_Task_Is_Callable;
