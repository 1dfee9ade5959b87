--  With no caller, a select takes its else part and does not wait.

with Ada.Text_IO; use Ada.Text_IO;

procedure Else_Without_Caller is
   task Server is
      entry Ping;
   end Server;

   task body Server is
   begin
      select
         accept Ping;
         Put_Line ("accepted");
      else
         Put_Line ("else");
      end select;
   end Server;
begin
   null;
end Else_Without_Caller;
