--  A conditional call on the task's own entry finds it closed.

with Ada.Text_IO; use Ada.Text_IO;

procedure Conditional_Self_Call is
   task Loner is
      entry Ping;
   end Loner;

   task body Loner is
   begin
      select
         Loner.Ping;
         Put_Line ("served");
      else
         Put_Line ("refused");
      end select;
   end Loner;
begin
   null;
end Conditional_Self_Call;
