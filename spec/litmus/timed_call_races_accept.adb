--  A timed call expires just as the server comes to accept it. Either the body
--  runs and the caller is served, or neither happens.

with Ada.Text_IO; use Ada.Text_IO;

procedure Timed_Call_Races_Accept is
   task Server is
      entry Ping;
   end Server;

   task body Server is
   begin
      delay 0.002;
      select
         accept Ping do
            Put_Line ("body ran");
         end Ping;
      or
         terminate;
      end select;
   end Server;
begin
   select
      Server.Ping;
      Put_Line ("served");
   or
      delay 0.002;
      Put_Line ("timed out");
   end select;
end Timed_Call_Races_Accept;
