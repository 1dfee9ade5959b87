--  A negative delay counts as zero: the timed call is made, and a server that
--  is already waiting serves it.

with Ada.Text_IO; use Ada.Text_IO;

procedure Negative_Delay_Call_Is_Tried is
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
      delay -1.0;
      Put_Line ("timed out");
   end select;
end Negative_Delay_Call_Is_Tried;
