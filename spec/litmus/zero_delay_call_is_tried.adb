--  A timed call with a delay of zero is still made, so a server that is
--  already waiting serves it.

with Ada.Text_IO; use Ada.Text_IO;

procedure Zero_Delay_Call_Is_Tried is
   task Server is
      entry Ping;
   end Server;

   task body Server is
   begin
      select
         accept Ping do
            Put_Line ("body ran");
         end Ping;
      or
         terminate;
      end select;
   end Server;
begin
   delay 0.005;
   select
      Server.Ping;
      Put_Line ("served");
   or
      delay 0.0;
      Put_Line ("timed out");
   end select;
end Zero_Delay_Call_Is_Tried;
