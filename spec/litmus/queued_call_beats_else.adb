--  A select with a call in an open entry's queue never takes its else part.

with Ada.Text_IO; use Ada.Text_IO;

procedure Queued_Call_Beats_Else is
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
      else
         Put_Line ("else");
         accept Ping;
      end select;
   end Server;
begin
   Server.Ping;
end Queued_Call_Beats_Else;
