--  A call that is already queued is taken, even though a negative delay is
--  written first.

with Ada.Text_IO; use Ada.Text_IO;

procedure Queued_Call_Beats_Negative_Delay is
   task Server is
      entry Ping;
   end Server;

   task body Server is
   begin
      delay 0.005;
      Put_Line ("queued" & Integer'Image (Ping'Count));
      select
         delay -1.0;
         Put_Line ("timed out");
         accept Ping;
      or
         accept Ping;
         Put_Line ("accepted");
      end select;
   end Server;
begin
   Server.Ping;
end Queued_Call_Beats_Negative_Delay;
