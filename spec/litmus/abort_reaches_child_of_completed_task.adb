--  A task that has completed may still be waiting for its child. Aborting it
--  aborts the child.

with Ada.Text_IO; use Ada.Text_IO;

procedure Abort_Reaches_Child_Of_Completed_Task is
begin
   declare
      task Parent;

      task body Parent is
         task Child;

         task body Child is
         begin
            delay 0.1;
            Put_Line ("woke");
         end Child;
      begin
         null;
      end Parent;
   begin
      delay 0.002;
      abort Parent;
   end;
   Put_Line ("left");
end Abort_Reaches_Child_Of_Completed_Task;
