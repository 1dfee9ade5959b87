--  A guard that reads 'Count stays false when a call arrives after the select
--  has started.

with Ada.Text_IO; use Ada.Text_IO;

procedure Guard_Misses_Later_Call is
   task Server is
      entry Ping;
   end Server;

   task body Server is
   begin
      loop
         select
            when Ping'Count > 0 =>
               accept Ping;
         or
            terminate;
         end select;
      end loop;
   end Server;
begin
   delay 0.005;
   select
      Server.Ping;
      Put_Line ("served");
   or
      delay 0.002;
      Put_Line ("timed out");
   end select;
end Guard_Misses_Later_Call;
