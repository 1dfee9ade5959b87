--  A timed call with a delay of zero gives up if the entry is closed.

with Ada.Text_IO; use Ada.Text_IO;

procedure Zero_Delay_Call_On_Closed_Entry is
   task Server is
      entry Ping;
      entry Stop;
   end Server;

   task body Server is
   begin
      accept Stop;
   end Server;
begin
   select
      Server.Ping;
      Put_Line ("served");
   or
      delay 0.0;
      Put_Line ("timed out");
   end select;
   Server.Stop;
end Zero_Delay_Call_On_Closed_Entry;
