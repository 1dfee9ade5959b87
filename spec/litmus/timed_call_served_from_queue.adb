--  A timed call waits in the queue, and is served if the server comes in time.

with Ada.Text_IO; use Ada.Text_IO;

procedure Timed_Call_Served_From_Queue is
   task Server is
      entry Ping;
   end Server;

   task body Server is
   begin
      delay 0.002;
      select
         accept Ping do
            Put_Line ("body ran");
         end Ping;
      or
         terminate;
      end select;
   end Server;
begin
   select
      Server.Ping;
      Put_Line ("served");
   or
      delay 0.1;
      Put_Line ("timed out");
   end select;
end Timed_Call_Served_From_Queue;
