--  A task that waits for its child has completed but not terminated. That is
--  enough for a call on it to fail.

with Ada.Text_IO; use Ada.Text_IO;

procedure Completed_But_Not_Terminated is
   task Parent is
      entry Ping;
   end Parent;

   task body Parent is
      task Child;

      task body Child is
      begin
         delay 0.002;
         Parent.Ping;
      exception
         when Tasking_Error =>
            Put_Line ("callable " & Boolean'Image (Parent'Callable));
            Put_Line ("terminated " & Boolean'Image (Parent'Terminated));
      end Child;
   begin
      null;
   end Parent;
begin
   null;
end Completed_But_Not_Terminated;
