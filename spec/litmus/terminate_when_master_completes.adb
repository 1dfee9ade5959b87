--  A server at an open terminate alternative serves calls while its master
--  runs, and ends when the master does.

with Ada.Text_IO; use Ada.Text_IO;

procedure Terminate_When_Master_Completes is
begin
   declare
      task Server is
         entry Ping;
      end Server;

      task body Server is
      begin
         loop
            select
               accept Ping;
            or
               terminate;
            end select;
         end loop;
      end Server;
   begin
      delay 0.002;
      Server.Ping;
      Put_Line ("served");
   end;
   Put_Line ("left");
end Terminate_When_Master_Completes;
