--  A timed call gives up at the head of a queue. The call behind it is still
--  served.

with Ada.Text_IO; use Ada.Text_IO;

procedure Cancelled_Call_Leaves_Others_Queued is
   task Server is
      entry Take (Number : Integer);
   end Server;

   task body Server is
   begin
      delay 0.015;
      loop
         select
            accept Take (Number : Integer) do
               Put_Line ("call" & Integer'Image (Number));
            end Take;
         or
            terminate;
         end select;
      end loop;
   end Server;

   task Client;

   task body Client is
   begin
      select
         Server.Take (1);
      or
         delay 0.010;
      end select;
   end Client;
begin
   delay 0.005;
   Server.Take (2);
end Cancelled_Call_Leaves_Others_Queued;
