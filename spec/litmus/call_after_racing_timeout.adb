--  A simple call follows a timed call that raced the server. No wake-up left
--  over from the race ends it early.

with Ada.Text_IO; use Ada.Text_IO;

procedure Call_After_Racing_Timeout is
   task Server is
      entry Ping (Number : Integer);
   end Server;

   task body Server is
   begin
      delay 0.002;
      loop
         select
            accept Ping (Number : Integer) do
               Put_Line ("body" & Integer'Image (Number));
            end Ping;
         or
            terminate;
         end select;
      end loop;
   end Server;
begin
   select
      Server.Ping (1);
   or
      delay 0.002;
      Put_Line ("timed out");
   end select;
   Server.Ping (2);
   Put_Line ("returned");
end Call_After_Racing_Timeout;
