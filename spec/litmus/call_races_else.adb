--  A call arrives just as a select with an else part starts. If the select
--  misses the call, the call stays queued.

with Ada.Text_IO; use Ada.Text_IO;

procedure Call_Races_Else is
   task Server is
      entry Ping;
   end Server;

   task body Server is
   begin
      delay 0.002;
      select
         accept Ping do
            Put_Line ("accepted");
         end Ping;
      else
         Put_Line ("else");
         accept Ping;
      end select;
   end Server;
begin
   delay 0.002;
   Server.Ping;
   Put_Line ("served");
end Call_Races_Else;
