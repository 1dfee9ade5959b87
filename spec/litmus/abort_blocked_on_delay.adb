--  Abort cuts a delay short, and the statements after the delay do not run.

with Ada.Text_IO; use Ada.Text_IO;

procedure Abort_Blocked_On_Delay is
begin
   declare
      task Sleeper;

      task body Sleeper is
      begin
         delay 0.1;
         Put_Line ("woke");
      end Sleeper;
   begin
      delay 0.002;
      abort Sleeper;
   end;
   Put_Line ("left");
end Abort_Blocked_On_Delay;
