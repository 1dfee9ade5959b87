--  The attributes are read while a task ends. Once it is seen to have
--  terminated it cannot be callable.

with Ada.Text_IO; use Ada.Text_IO;

procedure Terminated_Task_Is_Not_Callable is
   task Worker;

   task body Worker is
   begin
      delay 0.002;
   end Worker;
begin
   delay 0.002;
   Put_Line ("terminated " & Boolean'Image (Worker'Terminated));
   Put_Line ("callable " & Boolean'Image (Worker'Callable));
end Terminated_Task_Is_Not_Callable;
