--  A timed call that was counted may be gone by the time the server tries to
--  accept it.

with Ada.Text_IO; use Ada.Text_IO;

procedure Count_Goes_Stale is
   task Server is
      entry Ping;
      entry Stop;
   end Server;

   task body Server is
   begin
      delay 0.002;
      if Ping'Count = 1 then
         Put_Line ("counted");
         select
            accept Ping;
            Put_Line ("accepted");
         else
            Put_Line ("gone");
         end select;
      end if;
      accept Stop;
   end Server;
begin
   select
      Server.Ping;
   or
      delay 0.002;
   end select;
   Server.Stop;
end Count_Goes_Stale;
