--  Delays of zero on both sides act like else parts: under the strict profile
--  the two never meet.

with Ada.Text_IO; use Ada.Text_IO;

procedure Zero_Delay_Call_Meets_Zero_Delay is
   task Server is
      entry Ping;
      entry Stop;
   end Server;

   task body Server is
   begin
      delay 0.002;
      select
         accept Ping;
      or
         delay 0.0;
      end select;
      accept Stop;
   end Server;
begin
   delay 0.002;
   select
      Server.Ping;
      Put_Line ("served");
   or
      delay 0.0;
      Put_Line ("timed out");
   end select;
   Server.Stop;
end Zero_Delay_Call_Meets_Zero_Delay;
