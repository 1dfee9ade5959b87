--  With no caller, a select takes its delay alternative.

with Ada.Text_IO; use Ada.Text_IO;

procedure Select_Times_Out is
   task Server is
      entry Ping;
   end Server;

   task body Server is
   begin
      select
         accept Ping;
         Put_Line ("accepted");
      or
         delay 0.002;
         Put_Line ("timed out");
      end select;
   end Server;
begin
   null;
end Select_Times_Out;
