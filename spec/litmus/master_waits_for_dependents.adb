--  A block is not left until its tasks have terminated, and they not until
--  theirs have.

with Ada.Text_IO; use Ada.Text_IO;

procedure Master_Waits_For_Dependents is
begin
   declare
      task Parent;

      task body Parent is
         task Child;

         task body Child is
         begin
            delay 0.002;
            Put_Line ("child ended");
         end Child;
      begin
         null;
      end Parent;
   begin
      null;
   end;
   Put_Line ("left");
end Master_Waits_For_Dependents;
