--  A negative delay, and a delay until a time that has passed, end without
--  waiting.

with Ada.Calendar; use Ada.Calendar;
with Ada.Text_IO; use Ada.Text_IO;

procedure Past_Delays_Do_Not_Block is
   Start : constant Time := Clock;
begin
   delay -3600.0;
   delay until Start;
   Put_Line ("done");
end Past_Delays_Do_Not_Block;
