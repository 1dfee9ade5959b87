--  A call on a task that has completed raises Tasking_Error.

with Ada.Text_IO; use Ada.Text_IO;

procedure Call_On_Completed_Task is
   task Server is
      entry Ping;
   end Server;

   task body Server is
   begin
      null;
   end Server;
begin
   delay 0.002;
   Server.Ping;
   Put_Line ("served");
exception
   when Tasking_Error =>
      Put_Line ("Tasking_Error");
end Call_On_Completed_Task;
