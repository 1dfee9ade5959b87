--  A child depends on its parent's master too. Parent and child both wait at
--  terminate alternatives, and complete together.

with Ada.Text_IO; use Ada.Text_IO;

procedure Terminate_Through_Outer_Master is
begin
   declare
      task Parent is
         entry Ping;
      end Parent;

      task body Parent is
         task Child is
            entry Ping;
         end Child;

         task body Child is
         begin
            select
               accept Ping;
            or
               terminate;
            end select;
         end Child;
      begin
         select
            accept Ping;
         or
            terminate;
         end select;
      end Parent;
   begin
      null;
   end;
   Put_Line ("left");
end Terminate_Through_Outer_Master;
