--  A task is aborted at any point while it creates and activates a child. The
--  child does not survive it.

with Ada.Text_IO; use Ada.Text_IO;

procedure Abort_Races_Activation_Of_Child is
begin
   declare
      task Parent is
         entry Unused;
      end Parent;

      task body Parent is
      begin
         delay 0.002;
         declare
            task Child is
               entry Unused;
            end Child;

            task body Child is
            begin
               accept Unused;
            end Child;
         begin
            accept Unused;
         end;
      end Parent;
   begin
      delay 0.002;
      abort Parent;
   end;
   Put_Line ("left");
end Abort_Races_Activation_Of_Child;
