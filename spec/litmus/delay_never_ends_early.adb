--  At least the time asked for passes during a delay statement.

with Ada.Real_Time; use Ada.Real_Time;
with Ada.Text_IO; use Ada.Text_IO;

procedure Delay_Never_Ends_Early is
   Start : constant Time := Clock;
begin
   delay 0.002;
   Put_Line ("early " & Boolean'Image (Clock < Start + Milliseconds (2)));
end Delay_Never_Ends_Early;
