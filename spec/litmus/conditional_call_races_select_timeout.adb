--  A conditional call arrives just as the select times out. It is served or
--  refused, and is never left in the queue.

with Ada.Text_IO; use Ada.Text_IO;

procedure Conditional_Call_Races_Select_Timeout is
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
   else
      Put_Line ("refused");
   end select;
   Server.Stop;
end Conditional_Call_Races_Select_Timeout;
