--  A call that arrives before the expiry ends the select. The cancelled delay
--  does not cut the next wait short.

with Ada.Text_IO; use Ada.Text_IO;

procedure Call_Beats_Delay is
   task Server is
      entry Ping;
      entry Stop;
   end Server;

   task body Server is
   begin
      select
         accept Ping do
            Put_Line ("accepted");
         end Ping;
      or
         delay 0.010;
         Put_Line ("timed out");
         accept Ping;
      end select;
      accept Stop do
         Put_Line ("stopped");
      end Stop;
   end Server;
begin
   delay 0.002;
   Server.Ping;
   delay 0.012;
   Server.Stop;
end Call_Beats_Delay;
