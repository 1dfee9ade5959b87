--  A task that aborts itself does not get past the abort statement, and no
--  handler catches the abort.

with Ada.Text_IO; use Ada.Text_IO;

procedure Abort_Self is
   task Victim;

   task body Victim is
   begin
      abort Victim;
      Put_Line ("went on");
   exception
      when others =>
         Put_Line ("handler ran");
   end Victim;
begin
   null;
end Abort_Self;
