--  Both sides have a deadline, and the call arrives at the server's. They
--  agree on whether a rendezvous took place.

with Ada.Text_IO; use Ada.Text_IO;

procedure Timed_Call_Races_Select_Timeout is
   task Server is
      entry Ping;
      entry Stop;
   end Server;

   task body Server is
   begin
      select
         accept Ping do
            Put_Line ("body ran");
         end Ping;
      or
         delay 0.002;
      end select;
      accept Stop;
   end Server;
begin
   delay 0.002;
   select
      Server.Ping;
      Put_Line ("served");
   or
      delay 0.002;
      Put_Line ("timed out");
   end select;
   Server.Stop;
end Timed_Call_Races_Select_Timeout;
