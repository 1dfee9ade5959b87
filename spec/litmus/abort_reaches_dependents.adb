--  Aborting a task aborts its child too, so the block can be left.

with Ada.Text_IO; use Ada.Text_IO;

procedure Abort_Reaches_Dependents is
begin
   declare
      task Parent is
         entry Unused;
      end Parent;

      task body Parent is
         task Child is
            entry Unused;
         end Child;

         task body Child is
         begin
            accept Unused;
         end Child;
      begin
         accept Unused;
      end Parent;
   begin
      delay 0.002;
      abort Parent;
   end;
   Put_Line ("left");
end Abort_Reaches_Dependents;
