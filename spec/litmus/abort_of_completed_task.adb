--  Aborting a task that has already ended does nothing.

with Ada.Text_IO; use Ada.Text_IO;

procedure Abort_Of_Completed_Task is
   task Worker;

   task body Worker is
   begin
      null;
   end Worker;
begin
   delay 0.002;
   abort Worker;
   Put_Line ("callable " & Boolean'Image (Worker'Callable));
end Abort_Of_Completed_Task;
