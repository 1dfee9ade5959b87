--  A conditional call on a task known to have completed raises Tasking_Error.
--  It does not take the else part.

with Ada.Text_IO; use Ada.Text_IO;

procedure Conditional_Call_On_Completed_Task is
   task Server is
      entry Ping;
   end Server;

   task body Server is
   begin
      null;
   end Server;
begin
   delay 0.002;
   if not Server'Callable then
      select
         Server.Ping;
         Put_Line ("served");
      else
         Put_Line ("refused");
      end select;
   end if;
exception
   when Tasking_Error =>
      Put_Line ("Tasking_Error");
end Conditional_Call_On_Completed_Task;
