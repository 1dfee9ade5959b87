--  Of several open delay alternatives the earliest is taken, wherever it is
--  written.

with Ada.Text_IO; use Ada.Text_IO;

procedure Earliest_Delay_Wins is
   task Server is
      entry Ping;
   end Server;

   task body Server is
   begin
      select
         accept Ping;
      or
         delay 2.0;
         Put_Line ("long");
      or
         delay 0.002;
         Put_Line ("short");
      or
         delay 1.0;
         Put_Line ("middle");
      end select;
   end Server;
begin
   null;
end Earliest_Delay_Wins;
