--  An aborted task may stop anywhere before its next completion point, even
--  between two assignments.

with Ada.Text_IO; use Ada.Text_IO;

procedure Abort_May_Stop_Running_Task is
   Step : Integer := 0;
   pragma Atomic (Step);
begin
   declare
      task Victim is
         entry Go;
      end Victim;

      task body Victim is
      begin
         accept Go;
         Step := 1;
         Step := 2;
      end Victim;
   begin
      Victim.Go;
      abort Victim;
   end;
   Put_Line ("step" & Integer'Image (Step));
end Abort_May_Stop_Running_Task;
