--  A call that is already queued is taken, even though the select's delay is
--  zero.

with Ada.Text_IO; use Ada.Text_IO;

procedure Queued_Call_Beats_Zero_Delay is
   task Server is
      entry Ping;
   end Server;

   task body Server is
   begin
      delay 0.005;
      Put_Line ("queued" & Integer'Image (Ping'Count));
      select
         accept Ping;
         Put_Line ("accepted");
      or
         delay 0.0;
         Put_Line ("timed out");
         accept Ping;
      end select;
   end Server;
begin
   Server.Ping;
end Queued_Call_Beats_Zero_Delay;
