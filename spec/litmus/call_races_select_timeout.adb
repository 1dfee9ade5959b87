--  A call arrives just as a select times out. The select takes one of the two,
--  and the call is not lost.

with Ada.Text_IO; use Ada.Text_IO;

procedure Call_Races_Select_Timeout is
   task Server is
      entry Ping;
   end Server;

   task body Server is
   begin
      select
         accept Ping do
            Put_Line ("accepted");
         end Ping;
      or
         delay 0.002;
         Put_Line ("timed out");
         accept Ping;
      end select;
   end Server;
begin
   delay 0.002;
   Server.Ping;
   Put_Line ("served");
end Call_Races_Select_Timeout;
