--  A timed call on the task's own entry runs out.

with Ada.Text_IO; use Ada.Text_IO;

procedure Timed_Self_Call is
   task Loner is
      entry Ping;
   end Loner;

   task body Loner is
   begin
      select
         Loner.Ping;
         Put_Line ("served");
      or
         delay 0.002;
         Put_Line ("timed out");
      end select;
   end Loner;
begin
   null;
end Timed_Self_Call;
