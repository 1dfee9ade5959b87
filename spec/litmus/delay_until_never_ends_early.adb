--  After a delay until statement the clock has reached the time asked for.

with Ada.Real_Time; use Ada.Real_Time;
with Ada.Text_IO; use Ada.Text_IO;

procedure Delay_Until_Never_Ends_Early is
   Deadline : constant Time := Clock + Milliseconds (2);
begin
   delay until Deadline;
   Put_Line ("early " & Boolean'Image (Clock < Deadline));
end Delay_Until_Never_Ends_Early;
